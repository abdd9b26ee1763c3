#include "search/memetic/objective/makespan_costs.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace isleplan::memetic {
namespace {

double first_weight_per_root(const Problem& problem, const Tuning& tuning) {
    if (problem.planned_count() > tuning.large_operations) return tuning.large_first_weight;
    return problem.is_crowded() ? tuning.crowded_first_weight : tuning.first_makespan_weight;
}

}  // namespace

/// While the makespan weighs little, operations pass freely to quicker machines. In the end it counts once for each
/// machine, as the work does.
Acceptance MakespanCosts::begin_turn(double heat, double share_spent) {
    const Problem& problem = graph_.problem();
    const double machines = problem.machine_count();
    const double first_weight = std::min(machines, first_weight_per_root(problem, tuning_) * std::sqrt(machines));
    makespan_weight_ = first_weight + (machines - first_weight) * share_spent;

    const double temperature = heat * static_cast<double>(graph_.work() + graph_.makespan()) / problem.planned_count();
    const Cost worsening = temperature * random_.exponential();
    return {.worsening = worsening,
            .leeway = problem.has_setups() ? tuning_.repair_leeway * temperature : 0,
            .limits = {.work = whole_time(worsening + tuning_.trade_leeway * temperature),
                       .setups = whole_time(worsening * tuning_.setup_limit_share),
                       .makespan = whole_time(worsening / makespan_weight_)}};
}

Cost MakespanCosts::cost() const {
    return static_cast<Cost>(graph_.makespan()) * makespan_weight_ + static_cast<Cost>(graph_.work());
}

Insertion MakespanCosts::cheapest(std::span<const Removal> to_place, std::span<const Gap> route_gaps, Cost room) {
    const Time makespan = graph_.makespan();
    Insertion best;
    Cost least = std::numeric_limits<Cost>::max();
    const auto consider = [&](const Insertion& insertion) {
        const auto excess = static_cast<Cost>(insertion.path - makespan);
        const Cost cost = static_cast<Cost>(insertion.added_work) + makespan_weight_ * std::max(excess, 0.0);
        const Cost score = cost + tuning_.room_weight * excess;
        if (cost > room || score >= least) return;
        if (!is_safe_from_cycles(graph_, insertion.machine, insertion.route) ||
            (best.mode != nullptr && random_.chance(tuning_.blink_rate)))
            return;
        least = score;
        best = insertion;
    };

    for (const Mode& mode : modes_of(graph_.problem(), to_place.front())) {
        const Cost spare = room - static_cast<Cost>(mode.duration);
        const Time longest = makespan + whole_time(spare / makespan_weight_);
        if (spare < 0 || graph_.load(mode.machine) + mode.duration > longest) continue;
        Gap machine = first_gap(graph_, on_machine, mode.machine);
        for (const Gap route : route_gaps) {
            effort_.spend(steps::insertion_setup +
                          steps::insertion *
                              Insertions(graph_, mode, route).for_each_within(longest, machine, consider));
        }
    }
    return best;
}

}  // namespace isleplan::memetic
