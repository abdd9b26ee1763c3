#include "search/ga/decoder/plain_decoder.hpp"

#include <algorithm>
#include <limits>
#include <queue>
#include <utility>

#include "model/assemblies/components.hpp"
#include "model/fixed/fixed_plans.hpp"
#include "model/routes.hpp"
#include "model/staffing.hpp"

namespace isleplan::ga {
namespace {

/// Every part's first operation, then every second one, and so on, with the parts ranked by their first appearance.
std::vector<OperationId> in_rounds(const Instance& instance, std::vector<OperationId> order) {
    std::vector<int> rank(instance.parts.size());
    std::vector<int> taken(instance.parts.size(), 0);
    std::vector<std::pair<int, int>> turn(order.size());
    int ranked = 0;
    for (const OperationId operation : order) {
        const PartId part = instance.operations[operation].part;
        if (taken[part] == 0) rank[part] = ranked++;
        turn[operation] = {taken[part]++, rank[part]};
    }
    std::ranges::sort(order, {}, [&](OperationId operation) { return turn[operation]; });
    return order;
}

Staffing first_to_end(const Instance& instance, const Timetable& timetable, OperationId operation) {
    Staffing best;
    Time end = std::numeric_limits<Time>::max();
    for_each_staffing(instance, instance.operations[operation], [&](Staffing staffing) {
        if (!timetable.pools().leads(staffing.worker)) return;
        const Booking offer = timetable.offer_from_pool(operation, staffing);
        if (offer.end >= end) return;
        end = offer.end;
        best = {offer.machine, offer.worker, staffing.unit_time};
    });
    return best;
}

}  // namespace

std::vector<OperationId> path(const Instance& instance, std::span<const Priority> priority) {
    const SuccessorLists successors = successor_lists(instance);
    std::vector<std::size_t> waiting(instance.operations.size());
    std::priority_queue<std::pair<Priority, OperationId>> ready;
    for (OperationId operation = 0; operation < instance.operation_count(); ++operation) {
        const std::vector<OperationId>& after = instance.operations[operation].after;
        waiting[operation] = after.size();
        if (after.empty()) ready.emplace(priority[operation], operation);
    }
    std::vector<OperationId> order;
    while (!ready.empty()) {
        order.push_back(ready.top().second);
        ready.pop();
        for (const OperationId next : successors[order.back()]) {
            if (--waiting[next] == 0) ready.emplace(priority[next], next);
        }
    }
    return order;
}

Schedule dispatch_plainly(const Instance& instance, Timetable timetable, std::vector<OperationId> order) {
    for (const OperationId operation : with_components_first(instance, std::move(order))) {
        const bool is_free = instance.fixed_of(operation) == nullptr;
        timetable.append_around_fixed(operation, is_free ? first_to_end(instance, timetable, operation) : Staffing{});
    }
    timetable.append_remaining_fixed();
    return timetable.schedule();
}

Schedule decode_plainly(const Instance& instance, Decoder decoder, std::span<const Priority> priority,
                        const std::vector<int>& branch) {
    std::vector<OperationId> order = path(instance, priority);
    if (decoder == Decoder::rounds) order = in_rounds(instance, std::move(order));
    const FixedPlans plans(instance, choice_tree(instance));
    Picks picks;
    for (const int pick : branch) picks.push_back(plans.allowed_branch(static_cast<ChoiceId>(picks.size()), pick));
    const Skipped skipped = skipped_by(instance, picks);
    std::erase_if(order, [&](OperationId operation) { return skipped[operation]; });
    return dispatch_plainly(instance, Timetable(instance), std::move(order));
}

}  // namespace isleplan::ga
