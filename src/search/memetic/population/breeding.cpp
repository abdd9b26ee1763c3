#include "search/memetic/population/breeding.hpp"

#include <algorithm>

namespace isleplan::memetic {

Solution crossover(const Problem& problem, const Solution& mother, const Solution& father, double fathers_share,
                   Random& random) {
    const int parts = problem.instance().part_count();
    std::vector<bool> from_father(parts);
    for (PartId part = 0; part < parts; ++part) from_father[part] = random.chance(fathers_share);
    from_father[random.below(parts)] = true;

    Solution child{{}, mother.machine};
    for (OperationId operation = 0; operation < problem.operation_count(); ++operation) {
        if (from_father[problem.part(operation)]) child.machine[operation] = father.machine[operation];
    }
    // Plans differ in length, so the two orders are merged in proportion.
    std::size_t his = 0;
    for (std::size_t hers = 0; hers < mother.order.size(); ++hers) {
        if (!from_father[problem.part(mother.order[hers])]) child.order.push_back(mother.order[hers]);
        for (; his * mother.order.size() < (hers + 1) * father.order.size(); ++his) {
            if (from_father[problem.part(father.order[his])]) child.order.push_back(father.order[his]);
        }
    }
    return child;
}

void move_part(const Problem& problem, Solution& solution, bool exchange, Random& random) {
    const int parts = problem.instance().part_count();
    if (parts == 1) return;
    const PartId moved = random.below(parts);
    const PartId model = (moved + 1 + random.below(parts - 1)) % parts;
    std::vector<int> place(problem.operation_count());
    std::vector<int> moved_places;
    std::vector<int> model_places;
    for (int at = 0; at < std::ssize(solution.order); ++at) {
        const OperationId operation = solution.order[at];
        place[operation] = at;
        if (problem.part(operation) == moved) moved_places.push_back(at);
        if (problem.part(operation) == model) model_places.push_back(at);
    }
    // Routes of different lengths are matched in proportion.
    const auto take_places = [&](const std::vector<int>& own, const std::vector<int>& other) {
        for (std::size_t at = 0; at < own.size(); ++at)
            place[solution.order[own[at]]] = other[at * other.size() / own.size()];
    };
    take_places(moved_places, model_places);
    if (exchange) take_places(model_places, moved_places);
    std::ranges::stable_sort(solution.order, {}, [&](OperationId operation) { return place[operation]; });
}

void scatter_part(const Problem& problem, Solution& solution, Random& random) {
    const PartId part = random.below(problem.instance().part_count());
    const auto stays = [&](OperationId operation) { return problem.part(operation) != part; };
    const auto moved = std::stable_partition(solution.order.begin(), solution.order.end(), stays);
    std::vector<std::ptrdiff_t> places(solution.order.end() - moved);
    for (std::ptrdiff_t& place : places) place = random.between<std::ptrdiff_t>(0, moved - solution.order.begin());
    std::ranges::sort(places);
    for (std::ptrdiff_t done = 0; done < std::ssize(places); ++done) {
        const std::span<const Mode> modes = problem.modes(moved[done]);
        solution.machine[moved[done]] = modes[random.below(modes.size())].machine;
        std::rotate(solution.order.begin() + places[done] + done, moved + done, moved + done + 1);
    }
}

}  // namespace isleplan::memetic
