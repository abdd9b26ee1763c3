#include "model/fixed/change_cost.hpp"

#include <algorithm>

#include "model/fixed/fixed_plans.hpp"
#include "model/limits.hpp"

namespace isleplan {

std::vector<MovedOperation> moved_operations(const Instance& instance, std::span<const OldPlace> places,
                                             const Schedule& schedule) {
    using Kind = MovedOperation::Kind;
    const auto counts = [&](OperationId id) {
        const Fixed* fixed = instance.fixed_of(id);
        return places[id].is_planned() && (fixed == nullptr || !instance.is_fact(*fixed));
    };
    // Going backwards, each machine and worker remembers which of its operations was the first in the old plan.
    const auto overtaken = [&](OperationId id, OperationId& first) {
        if (first == none || places[id].rank < places[first].rank) first = id;
        return first == id ? none : first;
    };
    std::vector<OperationId> first_on(instance.machines.size(), none);
    std::vector<OperationId> first_with(instance.workers.size(), none);
    std::vector<OperationId> order = schedule.by_start();
    std::ranges::reverse(order);
    std::vector<MovedOperation> moved;
    for (const OperationId id : order) {
        if (!counts(id)) continue;
        const Booking& now = schedule.bookings[id];
        const OldPlace& old = places[id];
        const OperationId on_machine = now.machine == old.machine ? overtaken(id, first_on[now.machine]) : none;
        const OperationId with_worker =
            now.worker != none && now.worker == old.worker ? overtaken(id, first_with[now.worker]) : none;
        if (now.machine != old.machine) {
            moved.push_back({id, Kind::machine});
        } else if (old.loses_worker(now.worker)) {
            moved.push_back({id, Kind::worker});
        } else if (on_machine != none || with_worker != none) {
            moved.push_back({id, Kind::order, on_machine != none ? on_machine : with_worker});
        }
    }
    std::ranges::reverse(moved);
    for (OperationId id = 0; id < instance.operation_count(); ++id) {
        if (schedule.bookings[id].is_skipped() && counts(id)) moved.push_back({id, Kind::dropped});
    }
    return moved;
}

Skipped nearest_plans(const Instance& instance, std::span<const OldPlace> places) {
    const ChoiceTree tree = choice_tree(instance);
    const auto cost = [&](OperationId id) { return places[id].is_planned() ? -limits::operations_per_part : 1; };
    return FixedPlans(instance, tree).cheapest(instance, tree, cost);
}

}  // namespace isleplan
