#include "model/bounds/lower_bound.hpp"

#include <algorithm>
#include <vector>

#include "model/bounds/load_bound.hpp"
#include "model/plans/plans.hpp"
#include "model/routes.hpp"

namespace isleplan {
namespace {

/// Lower bounds on an operation's times that hold whichever machine does it, if it is done.
struct Least {
    Time duration = 0;
    Time lead = 0;                 ///< From its start to the start of any later operation of its route.
    Time trail = 0;                ///< From the end of any earlier operation of its route to its own end.
    Time head = 0;                 ///< Its start.
    Time tail = 0;                 ///< From its end to the makespan.
    bool is_fixed = true;          ///< Whether every plan has it.
    bool in_shortest_plan = true;  ///< Whether the plan with the least sum of trails has it.
};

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
Time part_bound(const Part& part, const std::vector<Least>& least) {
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

/// The optimum of one machine that may interrupt its operations, by Jackson's rule: the longest tail runs first.
Time machine_bound(std::vector<Least> operations) {
    const auto shorter_tail = [](const Least& left, const Least& right) { return left.tail < right.tail; };
    std::ranges::sort(operations, {}, &Least::head);
    std::vector<Least> ready;
    Time now = 0;
    Time bound = 0;
    for (auto next = operations.begin(); next != operations.end() || !ready.empty();) {
        if (ready.empty()) now = std::max(now, next->head);
        for (; next != operations.end() && next->head <= now; ++next) {
            ready.push_back(*next);
            std::ranges::push_heap(ready, shorter_tail);
        }
        Least& running = ready.front();
        const Time run = next == operations.end() ? running.duration : std::min(running.duration, next->head - now);
        now += run;
        running.duration -= run;
        if (running.duration > 0) continue;
        bound = std::max(bound, now + running.tail);
        std::ranges::pop_heap(ready, shorter_tail);
        ready.pop_back();
    }
    return bound;
}

}  // namespace

Time makespan_lower_bound(const Instance& instance) {
    const ChoiceTree tree = choice_tree(instance);
    const std::vector<Least> least = least_times(instance, tree);
    std::vector<std::vector<Least>> bound_to(instance.machines.size());
    std::vector<Margins> margins;
    for (OperationId operation = 0; operation < instance.operation_count(); ++operation) {
        const std::vector<Alternative>& alternatives = instance.operations[operation].alternatives;
        if (alternatives.size() == 1 && tree.is_fixed(operation)) {
            bound_to[alternatives.front().machine].push_back(least[operation]);
        }
        margins.push_back({least[operation].head, least[operation].tail});
    }
    Time bound = 0;
    for (const Part& part : instance.parts) bound = std::max(bound, part_bound(part, least));
    for (std::vector<Least>& operations : bound_to) bound = std::max(bound, machine_bound(std::move(operations)));
    return std::max(bound, load_bound(instance, tree, margins));
}

}  // namespace isleplan
