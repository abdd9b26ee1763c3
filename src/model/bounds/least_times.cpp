#include "model/bounds/least_times.hpp"

#include <algorithm>

#include "model/plans/plans.hpp"
#include "model/routes.hpp"
#include "model/timing.hpp"

namespace isleplan::bounds {
namespace {

/// Whether two operations of the part can ever run at the same time.
bool may_overlap(const Instance& instance, const Part& part) {
    return part.unit_load < part.lot && instance.machine_count() > static_cast<int>(instance.plants.size());
}

/// `ready` is when its route lets it start.
Least on_its_own(const Instance& instance, const MachineHours& hours, OperationId id, Time ready) {
    const Operation& operation = instance.operations[id];
    const Part& part = instance.part_of(id);
    const std::int64_t load = may_overlap(instance, part) ? part.unit_load : part.lot;
    const std::int64_t last_load = (part.lot - 1) % load + 1;
    const Fixed* fixed = instance.fixed_of(id);
    ready = fixed != nullptr ? fixed->start : std::max({ready, part.release, instance.now});
    Least least{.wait = operation.wait, .head = unbounded, .end = unbounded, .onward = unbounded};
    Time quickest = unbounded;
    for (const auto [machine, unit_time] : operation.alternatives) {
        const Hours& own = hours[machine];
        const Time work = part.lot * unit_time;
        const Time free = own.open_before(std::max(ready, instance.machines[machine].available_from));
        const Time start = first_fit(own, free, {.work = operation.unbroken ? work : 0});
        quickest = std::min(quickest, unit_time);
        least.head = std::min(least.head, own.moment_at(start));
        least.end = std::min(least.end, work_done(own, start, work));
        least.onward = std::min(least.onward, work_done(own, start, load * unit_time) + operation.wait);
    }
    least.duration = part.lot * quickest;
    least.trail = last_load * quickest + operation.wait;
    return least;
}

void mark_shortest_plans(const Instance& instance, const ChoiceTree& tree, std::vector<Least>& least) {
    std::vector<Time> trails;
    for (const Least& own : least) trails.push_back(own.trail);
    const Skipped skipped = skipped_by(instance, cheapest_picks(tree, trails));
    for (std::size_t id = 0; id < least.size(); ++id) least[id].in_shortest_plan = !skipped[id];
}

}  // namespace

/// An operation that may be skipped passes on heads and tails, but adds nothing to them.
std::vector<Least> least_times(const Instance& instance, const MachineHours& hours, const ChoiceTree& tree) {
    std::vector<Least> least(instance.operations.size());
    std::vector<Time> next_start(instance.operations.size(), 0);
    for (const Part& part : instance.parts) {
        const std::vector<OperationId> route = any_route(instance, part);
        for (const OperationId operation : route) {
            for (const OperationId before : instance.operations[operation].after) {
                next_start[operation] = std::max(next_start[operation], next_start[before]);
            }
            Least& own = least[operation] = on_its_own(instance, hours, operation, next_start[operation]);
            own.is_certain = tree.is_certain(operation);
            if (own.is_certain) next_start[operation] = own.onward;
        }
        for (auto operation = route.rbegin(); operation != route.rend(); ++operation) {
            Least& own = least[*operation];
            for (const OperationId before : instance.operations[*operation].after) {
                least[before].tail = std::max(least[before].tail, (own.is_certain ? own.trail : 0) + own.tail);
            }
            own.tail += own.wait;
        }
    }
    if (instance.has_choices()) mark_shortest_plans(instance, tree, least);
    return least;
}

/// A route is a sequence, so each other operation adds at least its trail, before any given one or after it.
Time earliest_finish(const Part& part, const std::vector<Least>& least) {
    Time first_start = unbounded;
    Time line = 0;
    Time longest_rest = 0;
    Time through_one = 0;
    for (OperationId operation = part.first_operation; operation < part.end_operation(); ++operation) {
        const Least& own = least[operation];
        first_start = std::min(first_start, own.head);
        if (own.in_shortest_plan) line += own.trail;
        if (!own.is_certain) continue;
        longest_rest = std::max(longest_rest, own.duration + own.wait - own.trail);
        through_one = std::max(through_one, own.end + own.tail);
    }
    return std::max(through_one, first_start + line + longest_rest);
}

}  // namespace isleplan::bounds
