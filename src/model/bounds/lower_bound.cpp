#include "model/bounds/lower_bound.hpp"

#include <algorithm>
#include <vector>

#include "model/bounds/load_bound.hpp"
#include "model/bounds/sum_bound.hpp"

namespace isleplan {
namespace {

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

Time makespan_bound(const Instance& instance, const ChoiceTree& tree, const std::vector<Least>& least) {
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
    for (const Part& part : instance.parts) bound = std::max(bound, earliest_finish(part, least));
    for (std::vector<Least>& operations : bound_to) bound = std::max(bound, machine_bound(std::move(operations)));
    return std::max(bound, load_bound(instance, tree, margins));
}

}  // namespace

Score score_lower_bound(const Instance& instance, Objective objective) {
    const ChoiceTree tree = choice_tree(instance);
    const std::vector<Least> least = least_times(instance, tree);
    const Time makespan = makespan_bound(instance, tree, least);
    return {is_weighted_sum(objective) ? sum_bound(instance, objective, tree, least) : makespan, makespan};
}

}  // namespace isleplan
