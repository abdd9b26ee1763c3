#include "model/bounds/lower_bound.hpp"

#include <algorithm>
#include <optional>
#include <vector>

#include "model/bounds/loads/load_bound.hpp"
#include "model/bounds/sums/price_bound.hpp"
#include "model/bounds/sums/queue_bound.hpp"
#include "model/fixed/remainder.hpp"

namespace isleplan {
namespace bounds {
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

/// The best bound of any machine, from the operations that cannot avoid it.
Time bottleneck_bound(const Relaxation& shop, const Margins& margins) {
    const Instance& instance = shop.instance;
    std::vector<std::vector<Least>> bound_to(instance.machines.size());
    for (OperationId operation = 0; operation < instance.operation_count(); ++operation) {
        const std::vector<Alternative>& alternatives = instance.operations[operation].alternatives;
        if (alternatives.size() > 1 || !shop.tree.is_certain(operation)) continue;
        Least own{.duration = unbounded, .head = unbounded, .tail = unbounded};
        for (int mode = shop.modes.first(operation); mode < shop.modes.end(operation); ++mode) {
            own.duration = std::min(own.duration, shop.modes[mode].length);
            own.head = std::min(own.head, margins.head[mode]);
            own.tail = std::min(own.tail, margins.tail[mode]);
        }
        bound_to[alternatives.front().machine].push_back(own);
    }
    Time bound = 0;
    for (MachineId machine = 0; machine < instance.machine_count(); ++machine)
        bound = std::max(bound, machine_bound(std::move(bound_to[machine]), shop.hours[machine]));
    return bound;
}

/// Whether each machine has just the work that `bottleneck_bound` counts, so that the load bound could add nothing.
bool has_known_loads(const Relaxation& shop) {
    const Instance& instance = shop.instance;
    const auto has_setups = [](const Machine& own) { return own.setup_times && own.setup_times->longest() > 0; };
    return shop.modes.size() == instance.operation_count() && instance.workers.empty() && !instance.has_choices() &&
           instance.setup_times.longest() == 0 && std::ranges::none_of(instance.machines, has_setups);
}

/// No makespan is below the one that is `settled`.
Score bound_of(const Instance& instance, Objective objective, Time settled) {
    if (instance.parts.empty()) return {};
    const Relaxation shop(instance);
    const auto graph = suits_route_graph(shop) ? std::make_optional<RouteGraph>(shop) : std::nullopt;
    const Margins margins = graph ? route_margins(shop, *graph) : plain_margins(shop);
    const Time known = std::max({settled, std::ranges::max(margins.finish), bottleneck_bound(shop, margins)});
    const Time makespan = has_known_loads(shop) ? known : load_bound(shop, margins, known);
    if (!is_weighted_sum(objective)) return makespan_score(makespan);
    const Time priced = graph ? price_bound(shop, *graph, margins, objective, makespan) : 0;
    return {std::max(priced, queue_bound(shop, margins, objective)), makespan};
}

/// An operation that the remainder skips could lie between two others and shorten their setups.
Instance without_setup_tables(Instance instance) {
    instance.setup_times = {};
    for (Machine& machine : instance.machines) machine.setup_times.reset();
    return instance;
}

}  // namespace
}  // namespace bounds

Score score_lower_bound(const Instance& instance, Objective objective) {
    if (!Remainder::is_needed(instance)) return bounds::bound_of(instance, objective, 0);
    const Remainder left(instance, objective);
    const auto bound = [&](const Instance& own) {
        return bounds::bound_of(own, left.objective(), left.least_makespan());
    };
    return left.in_source(left.skips_options() ? bound(bounds::without_setup_tables(left.instance()))
                                               : bound(left.instance()));
}

}  // namespace isleplan
