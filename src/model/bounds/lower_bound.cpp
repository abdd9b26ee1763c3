#include "model/bounds/lower_bound.hpp"

#include <algorithm>
#include <optional>
#include <vector>

#include "model/bounds/load_bound.hpp"
#include "model/bounds/sum_bound.hpp"
#include "model/fixed/remainder.hpp"

namespace isleplan {
namespace {

/// The optimum of one machine that may interrupt its operations, by Jackson's rule: the longest tail runs first.
Time machine_bound(std::vector<Least> operations, const Hours& hours) {
    for (Least& operation : operations) operation.head = hours.open_before(operation.head);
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
        bound = std::max(bound, hours.moment_at(now - 1) + 1 + running.tail);
        std::ranges::pop_heap(ready, shorter_tail);
        ready.pop_back();
    }
    return bound;
}

Time makespan_bound(const Instance& instance, const MachineHours& hours, const ChoiceTree& tree,
                    const std::vector<Least>& least, std::optional<Time> settled) {
    std::vector<std::vector<Least>> bound_to(instance.machines.size());
    std::vector<Margins> margins;
    for (OperationId operation = 0; operation < instance.operation_count(); ++operation) {
        const std::vector<Alternative>& alternatives = instance.operations[operation].alternatives;
        if (alternatives.size() == 1 && tree.is_certain(operation)) {
            bound_to[alternatives.front().machine].push_back(least[operation]);
        }
        margins.push_back({least[operation].head, least[operation].tail});
    }
    Time bound = 0;
    for (const Part& part : instance.parts) bound = std::max(bound, earliest_finish(part, least));
    for (MachineId machine = 0; machine < instance.machine_count(); ++machine)
        bound = std::max(bound, machine_bound(std::move(bound_to[machine]), hours[machine]));
    return std::max(bound, load_bound(instance, hours, tree, margins, settled ? std::max(bound, *settled) : 0));
}

/// A remainder, whose machines mostly begin late, gives the makespan that its facts have `settled`.
Score bound_of(const Instance& instance, Objective objective, std::optional<Time> settled) {
    if (instance.parts.empty()) return {};
    const MachineHours hours(instance);
    const ChoiceTree tree = choice_tree(instance);
    const std::vector<Least> least = least_times(instance, hours, tree);
    const Time makespan = makespan_bound(instance, hours, tree, least, settled);
    return {is_weighted_sum(objective) ? sum_bound(instance, hours, objective, tree, least) : makespan, makespan};
}

/// An operation that the remainder skips could lie between two others and shorten their setups.
Instance without_setup_tables(Instance instance) {
    instance.setup_times = {};
    for (Machine& machine : instance.machines) machine.setup_times.reset();
    return instance;
}

}  // namespace

Score score_lower_bound(const Instance& instance, Objective objective) {
    if (!Remainder::is_needed(instance)) return bound_of(instance, objective, std::nullopt);
    const Remainder left(instance, objective);
    const auto bound = [&](const Instance& own) { return bound_of(own, left.objective(), left.least_makespan()); };
    return left.in_source(left.skips_options() ? bound(without_setup_tables(left.instance())) : bound(left.instance()));
}

}  // namespace isleplan
