// The objective is the sum, over all moments, of the weight of the parts that are due and unfinished. Until its
// earliest finish a part is surely unfinished. After that, the parts that are finished at some moment cannot hold more
// work than a machine, or all machines together, can have done by then. A fractional knapsack bounds the weight that is
// left.

#include "model/bounds/sums/queue_bound.hpp"

#include <algorithm>

#include "model/limits.hpp"
#include "model/plans/plans.hpp"
#include "model/score.hpp"

namespace isleplan::bounds {
namespace {

using WideSum = __int128_t;

/// What one part needs of a queue.
struct Demand {
    PartId part = none;
    Time work = 0;
    PartCost cost;
};

/// One machine, or all of them together.
struct Queue {
    std::vector<std::pair<const Hours*, int>> machines;  ///< How many have each set of hours.
    Time head = unbounded;                               ///< No work starts earlier.
    Time tail = unbounded;                               ///< Each part finishes at least this long after its work here.
    std::vector<Demand> demands{};

    /// The operations of one part must be added in a row.
    void add(PartId part, const PartCost& cost, const Least& operation) {
        if (cost.weight == 0 || operation.duration == 0) return;
        if (demands.empty() || demands.back().part != part) demands.push_back({part, 0, cost});
        demands.back().work += operation.duration;
    }

    /// The most work that can be done for parts that are finished by `moment`.
    [[nodiscard]] WideSum capacity(Time moment) const {
        WideSum sum = 0;
        for (const auto& [hours, count] : machines)
            sum += WideSum{count} * std::max<Time>(hours->open_before(moment - tail) - hours->open_before(head), 0);
        return sum;
    }

    void widen(const Least& operation) {
        head = std::min(head, operation.head);
        tail = std::min(tail, operation.tail);
    }
};

/// The least weight that `capacity` leaves unfinished of the demands that are due by `moment`. The demands are sorted
/// by falling weight per work.
WideSum unfinished_weight(const std::vector<Demand>& demands, Time moment, WideSum capacity) {
    WideSum weight = 0;
    for (const Demand& demand : demands) {
        if (demand.cost.due > moment) continue;
        if (capacity < demand.work) {
            weight += demand.cost.weight - (capacity > 0 ? capacity * demand.cost.weight / demand.work : 0);
        }
        capacity -= demand.work;
    }
    return weight;
}

/// Divides the time into about `steps` spans. Each counts the parts that are due at its start, against the capacity at
/// its end.
WideSum queueing_cost(Queue queue, Time steps) {
    if (queue.demands.empty()) return 0;
    std::ranges::stable_sort(queue.demands, [](const Demand& left, const Demand& right) {
        return WideSum{left.cost.weight} * right.work > WideSum{right.cost.weight} * left.work;
    });
    Time work = 0;
    Time first_due = unbounded;
    for (const Demand& demand : queue.demands) {
        work += demand.work;
        first_due = std::min(first_due, demand.cost.due);
    }
    const Time all_done = first_moment(queue.head, [&](Time moment) { return queue.capacity(moment) > work; }) - 1;
    const Time span = std::max<Time>(all_done - first_due, 0) / steps + 1;
    WideSum cost = 0;
    for (Time moment = first_due; moment <= all_done && cost < limits::objective_value; moment += span) {
        cost += span * unfinished_weight(queue.demands, moment, queue.capacity(moment + span - 1));
    }
    return cost;
}

/// Each machine with the operations that cannot avoid it, and then all machines with each part's plan of least work.
std::vector<Queue> queues_of(const Instance& instance, const MachineHours& hours, const ChoiceTree& tree,
                             const std::vector<Least>& least, const std::vector<PartCost>& costs) {
    std::vector<Time> durations;
    for (const Least& own : least) durations.push_back(own.duration);
    const Skipped skipped = skipped_by(instance, cheapest_picks(tree, durations));

    std::vector<Queue> queues(instance.machines.size() + 1);
    Queue& shop = queues.back();
    for (const Hours& distinct : hours.distinct()) shop.machines.emplace_back(&distinct, 0);
    for (MachineId machine = 0; machine < instance.machine_count(); ++machine) {
        queues[machine].machines = {{&hours[machine], 1}};
        ++shop.machines[hours.number(machine)].second;
    }
    for (OperationId id = 0; id < instance.operation_count(); ++id) {
        const Operation& operation = instance.operations[id];
        shop.widen(least[id]);
        if (!skipped[id]) shop.add(operation.part, costs[operation.part], least[id]);
        if (operation.alternatives.size() > 1 || !tree.is_certain(id)) continue;
        Queue& machine = queues[operation.alternatives.front().machine];
        machine.widen(least[id]);
        machine.add(operation.part, costs[operation.part], least[id]);
    }
    return queues;
}

}  // namespace

Time queue_bound(const Relaxation& shop, const Margins& margins, Objective objective) {
    const Instance& instance = shop.instance;
    WideSum alone = 0;
    std::vector<PartCost> costs;
    for (PartId part = 0; part < instance.part_count(); ++part) {
        const PartCost cost = part_cost(instance.parts[part], objective);
        const Time counted_until = std::max(cost.due, margins.finish[part]);
        alone += WideSum{cost.weight} * (counted_until - cost.due);
        alone = std::min<WideSum>(alone, limits::objective_value);
        costs.push_back({counted_until, cost.weight});
    }
    const Time steps = std::clamp<Time>(4'000'000 / instance.operation_count(), 16, 1024);
    WideSum queueing = 0;
    for (Queue& queue : queues_of(instance, shop.hours, shop.tree, shop.least, costs)) {
        queueing = std::max(queueing, queueing_cost(std::move(queue), steps));
    }
    return static_cast<Time>(std::min<WideSum>(alone + queueing, limits::objective_value));
}

}  // namespace isleplan::bounds
