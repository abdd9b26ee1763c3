#include "model/bounds/least_times.hpp"

#include <algorithm>

#include "model/plans/plans.hpp"
#include "model/routes.hpp"

namespace isleplan {
namespace {

/// Whether two operations of the part can ever run at the same time.
bool may_overlap(const Instance& instance, const Part& part) {
    return part.unit_load < part.lot && instance.machine_count() > static_cast<int>(instance.plants.size());
}

Least on_its_own(const Instance& instance, OperationId operation) {
    const Part& part = instance.part_of(operation);
    Time unit_time = unbounded;
    Time available = unbounded;
    for (const Alternative alternative : instance.operations[operation].alternatives) {
        unit_time = std::min(unit_time, alternative.unit_time);
        available = std::min(available, instance.machines[alternative.machine].available_from);
    }
    const std::int64_t load = may_overlap(instance, part) ? part.unit_load : part.lot;
    const std::int64_t last_load = (part.lot - 1) % load + 1;
    return {part.lot * unit_time, load * unit_time, last_load * unit_time, std::max(part.release, available), 0};
}

void mark_shortest_plans(const Instance& instance, const ChoiceTree& tree, std::vector<Least>& least) {
    std::vector<Time> trails;
    for (const Least& own : least) trails.push_back(own.trail);
    const Skipped skipped = skipped_by(instance, cheapest_picks(tree, trails));
    for (std::size_t id = 0; id < least.size(); ++id) least[id].in_shortest_plan = !skipped[id];
}

}  // namespace

/// An operation that may be skipped passes on heads and tails, but adds nothing to them.
std::vector<Least> least_times(const Instance& instance, const ChoiceTree& tree) {
    std::vector<Least> least(instance.operations.size());
    std::vector<Time> next_start(instance.operations.size(), 0);
    for (const Part& part : instance.parts) {
        const std::vector<OperationId> route = any_route(instance, part);
        for (const OperationId operation : route) {
            Least& own = least[operation] = on_its_own(instance, operation);
            own.is_fixed = tree.is_fixed(operation);
            for (const OperationId before : instance.operations[operation].after) {
                next_start[operation] = std::max(next_start[operation], next_start[before]);
            }
            own.head = std::max(own.head, next_start[operation]);
            if (own.is_fixed) next_start[operation] = own.head + own.lead;
        }
        for (auto operation = route.rbegin(); operation != route.rend(); ++operation) {
            const Least& own = least[*operation];
            for (const OperationId before : instance.operations[*operation].after) {
                least[before].tail = std::max(least[before].tail, (own.is_fixed ? own.trail : 0) + own.tail);
            }
        }
    }
    if (instance.has_choices()) mark_shortest_plans(instance, tree, least);
    return least;
}

/// A route is a sequence, so each other operation adds its lead before any given one, or its trail after it.
Time earliest_finish(const Part& part, const std::vector<Least>& least) {
    Time first_start = unbounded;
    Time line = 0;
    Time longest_rest = 0;
    Time through_one = 0;
    for (OperationId operation = part.first_operation; operation < part.end_operation(); ++operation) {
        const Least& own = least[operation];
        first_start = std::min(first_start, own.head);
        if (own.in_shortest_plan) line += own.trail;
        if (!own.is_fixed) continue;
        longest_rest = std::max(longest_rest, own.duration - own.trail);
        through_one = std::max(through_one, own.head + own.duration + own.tail);
    }
    return std::max(through_one, first_start + line + longest_rest);
}

}  // namespace isleplan
