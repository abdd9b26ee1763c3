#include "search/memetic/population/breeding.hpp"

#include <algorithm>
#include <utility>

#include "model/routes.hpp"

namespace isleplan::memetic {
namespace {

/// A random order that respects the precedences, in which the parts advance at much the same pace.
std::vector<OperationId> random_order(const Instance& instance, Random& random) {
    const SuccessorLists successors = successor_lists(instance);
    std::vector<std::size_t> waiting_for(instance.operations.size());
    std::vector<std::vector<OperationId>> ready(instance.parts.size());
    for (OperationId operation = 0; operation < instance.operation_count(); ++operation) {
        const Operation& source = instance.operations[operation];
        waiting_for[operation] = source.after.size();
        if (source.after.empty()) ready[source.part].push_back(operation);
    }
    std::vector<std::pair<std::int64_t, PartId>> turns;
    constexpr std::int64_t whole = 1 << 30;
    for (PartId part = 0; part < instance.part_count(); ++part) {
        const int count = instance.parts[part].operation_count;
        for (int turn = 0; turn < count; ++turn) turns.emplace_back((turn * whole + random.below(whole)) / count, part);
    }
    std::ranges::sort(turns);

    std::vector<OperationId> order;
    for (const auto& [moment, part] : turns) {
        std::vector<OperationId>& candidates = ready[part];
        std::swap(candidates[random.below(candidates.size())], candidates.back());
        order.push_back(candidates.back());
        candidates.pop_back();
        for (const OperationId later : successors[order.back()]) {
            if (--waiting_for[later] == 0) candidates.push_back(later);
        }
    }
    return order;
}

}  // namespace

Solution random_solution(const Shop& shop, const Tuning& tuning, Random& random) {
    Solution solution{random_order(shop.instance(), random), std::vector<MachineId>(shop.operation_count())};
    std::vector<Time> load(shop.machine_count());
    for (MachineId machine = 0; machine < shop.machine_count(); ++machine) load[machine] = shop.available_from(machine);
    for (const OperationId operation : solution.order) {
        // A machine must be far less loaded to make up for being slower.
        const Mode chosen = std::ranges::min(shop.modes(operation), {}, [&](const Mode& mode) {
            return load[mode.machine] + tuning.founder_duration_weight * mode.duration;
        });
        solution.machine[operation] = chosen.machine;
        load[chosen.machine] += chosen.duration;
    }
    return solution;
}

Solution crossover(const Shop& shop, const Solution& mother, const Solution& father, double fathers_share,
                   Random& random) {
    const int parts = shop.instance().part_count();
    std::vector<bool> from_father(parts);
    for (PartId part = 0; part < parts; ++part) from_father[part] = random.chance(fathers_share);
    from_father[random.below(parts)] = true;

    Solution child{{}, mother.machine};
    for (std::size_t place = 0; place < mother.order.size(); ++place) {
        const OperationId hers = mother.order[place];
        const OperationId his = father.order[place];
        if (!from_father[shop.part(hers)]) child.order.push_back(hers);
        if (!from_father[shop.part(his)]) continue;
        child.order.push_back(his);
        child.machine[his] = father.machine[his];
    }
    return child;
}

void move_part(const Shop& shop, Solution& solution, bool exchange, Random& random) {
    const int parts = shop.instance().part_count();
    if (parts == 1) return;
    const PartId moved = random.below(parts);
    const PartId model = (moved + 1 + random.below(parts - 1)) % parts;
    std::vector<int> place(solution.order.size());
    std::vector<int> moved_places;
    std::vector<int> model_places;
    for (int at = 0; at < std::ssize(solution.order); ++at) {
        const OperationId operation = solution.order[at];
        place[operation] = at;
        if (shop.part(operation) == moved) moved_places.push_back(at);
        if (shop.part(operation) == model) model_places.push_back(at);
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

void scatter_part(const Shop& shop, Solution& solution, Random& random) {
    const PartId part = random.below(shop.instance().part_count());
    const auto stays = [&](OperationId operation) { return shop.part(operation) != part; };
    const auto moved = std::stable_partition(solution.order.begin(), solution.order.end(), stays);
    std::vector<std::ptrdiff_t> places(solution.order.end() - moved);
    for (std::ptrdiff_t& place : places) place = random.between<std::ptrdiff_t>(0, moved - solution.order.begin());
    std::ranges::sort(places);
    for (std::ptrdiff_t done = 0; done < std::ssize(places); ++done) {
        const std::span<const Mode> modes = shop.modes(moved[done]);
        solution.machine[moved[done]] = modes[random.below(modes.size())].machine;
        std::rotate(solution.order.begin() + places[done] + done, moved + done, moved + done + 1);
    }
}

}  // namespace isleplan::memetic
