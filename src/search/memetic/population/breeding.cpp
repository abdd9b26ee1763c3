#include "search/memetic/population/breeding.hpp"

#include <algorithm>
#include <utility>

namespace isleplan::memetic {
namespace {

constexpr int splice_cuts = 7;

/// The first `cut` operations of `early`, and then the others as `late` has them. A part whose plans differ is as
/// `early` has it throughout.
Solution spliced(const Problem& problem, const Solution& early, const Solution& late, std::size_t cut) {
    std::vector<bool> keeps_plan(problem.part_count(), false);
    for (OperationId operation = 0; operation < problem.operation_count(); ++operation) {
        if ((early.machine[operation] == none) != (late.machine[operation] == none))
            keeps_plan[problem.part(operation)] = true;
    }
    Solution child{{}, std::vector<MachineId>(problem.operation_count(), none), early.worker};
    const auto append = [&](const Solution& parent, OperationId operation) {
        if (child.machine[operation] != none) return;
        child.order.push_back(operation);
        child.assign_as_in(parent, operation);
    };
    for (std::size_t at = 0; at < cut; ++at) append(early, early.order[at]);
    std::size_t own = cut;
    for (std::size_t at = 0; at < late.order.size(); ++at) {
        if (!keeps_plan[problem.part(late.order[at])]) append(late, late.order[at]);
        for (; own * late.order.size() < (at + 1) * early.order.size(); ++own) {
            if (keeps_plan[problem.part(early.order[own])]) append(early, early.order[own]);
        }
    }
    return child;
}

}  // namespace

ScoredSolution best_splice(const Problem& problem, ScoredSolution one, const Solution& other, const Halt& halt) {
    ScoredSolution best{{}, one.score};
    for (int cut = 1; cut <= splice_cuts && !halt(); ++cut) {
        for (const auto& [early, late] : {std::pair{&std::as_const(one.solution), &other}, {&other, &one.solution}}) {
            ScoredSolution child =
                scored(problem, spliced(problem, *early, *late, early->order.size() * cut / (splice_cuts + 1)));
            if (child.score < best.score) best = std::move(child);
        }
    }
    return best.score < one.score ? best : one;
}

std::vector<bool> random_parts(const Problem& problem, double share, Random& random) {
    std::vector<bool> is_drawn(problem.part_count());
    for (PartId part = 0; part < problem.part_count(); ++part) is_drawn[part] = random.chance(share);
    is_drawn[problem.product_of(random.below(problem.part_count()))] = true;
    for (PartId part = 0; part < problem.part_count(); ++part) is_drawn[part] = is_drawn[problem.product_of(part)];
    return is_drawn;
}

std::vector<bool> parts_of_a_plant(const Problem& problem, const Solution& mother, const Solution& father,
                                   Random& random) {
    const PlantId plant = problem.timing().plant(father.machine[random.one_of(father.order)]);
    std::vector<bool> is_there(problem.part_count(), false);
    for (const Solution* parent : {&mother, &father}) {
        for (const OperationId operation : parent->order) {
            if (problem.timing().plant(parent->machine[operation]) == plant) is_there[problem.part(operation)] = true;
        }
    }
    return is_there;
}

Solution crossover(const Problem& problem, const Solution& mother, const Solution& father,
                   const std::vector<bool>& from_father) {
    Solution child{{}, mother.machine, mother.worker};
    for (OperationId operation = 0; operation < problem.operation_count(); ++operation) {
        if (from_father[problem.part(operation)]) child.assign_as_in(father, operation);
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
