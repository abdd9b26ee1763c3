#include "search/memetic/objective/makespan_costs.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace isleplan::memetic {
namespace {

constexpr struct {
    /// The makespan's weight as a cooling starts, for each root of the machines, and what the machines' idle share
    /// adds.
    double first_weight = 0.3;
    double first_weight_if_idle = 8;
    double path_weight = 0.6;  ///< An insertion's cost for each unit of time on the longest path through it.
    double path_weight_with_setups = 0.3;
    double leeway = 3;  ///< In temperatures.
} tuning;

/// How much later the part of the first removal finishes for its other removals.
Cost pending_time(const Problem& problem, const Return& wanted) {
    Time time = 0;
    for (std::size_t at = 1; at < wanted.removals.size(); ++at) {
        const Removal& removal = wanted.removals[at];
        const bool is_own = problem.part(removal.operation) == problem.part(wanted.removals.front().operation);
        // It is taken to wait as long as it works.
        if (is_own && removal.fate != Fate::leaves)
            time += wanted.flows[at] + problem.least_duration(removal.operation);
    }
    return static_cast<Cost>(time);
}

}  // namespace

MakespanCosts::MakespanCosts(const Graph& graph, double idle_share, Random& random, Effort& effort)
    : graph_(graph),
      random_(random),
      effort_(effort),
      first_weight_(tuning.first_weight + tuning.first_weight_if_idle * idle_share) {}

/// While the makespan weighs little, operations pass freely to quicker machines. In the end it counts once for each
/// machine, as the work does.
Acceptance MakespanCosts::begin_turn(double heat, double share_spent) {
    const Problem& problem = graph_.problem();
    const double machines = problem.machine_count();
    const double first_weight = std::min(machines, first_weight_ * std::sqrt(machines));
    makespan_weight_ = first_weight + (machines - first_weight) * share_spent;

    const double temperature =
        heat * static_cast<double>(graph_.work() + graph_.mean_open_time()) / problem.planned_count();
    const Cost worsening = temperature * random_.exponential();
    return {.worsening = worsening,
            .leeway = problem.has(Feature::setups) ? tuning.leeway * temperature : 0,
            .limits = {.work = whole_time(worsening + temperature),
                       .setups = whole_time(worsening / 2),
                       .makespan = whole_time(worsening / makespan_weight_)}};
}

Cost MakespanCosts::cost() const {
    return static_cast<Cost>(graph_.makespan()) * makespan_weight_ + static_cast<Cost>(graph_.work());
}

OperationId MakespanCosts::any_critical(OperationId /*drawn*/) {
    trace_critical_path(graph_, random_, path_);
    effort_.spend(steps::path_operation * std::ssize(path_));
    return random_.one_of(path_).operation;
}

Insertion MakespanCosts::cheapest(const Return& wanted) {
    Time makespan = 0;  // In the open time of the machine at hand.
    Insertion best;
    Cost least = std::numeric_limits<Cost>::max();
    const Cost pending = pending_time(graph_.problem(), wanted);
    const double path_weight =
        graph_.problem().has(Feature::setups) ? tuning.path_weight_with_setups : tuning.path_weight;
    const auto consider = [&](const Insertion& insertion) {
        const auto work = static_cast<Cost>(insertion.added_work);
        auto excess = static_cast<Cost>(insertion.path - makespan);
        if (graph_.timing().varies() && excess > 0)
            excess = static_cast<Cost>(graph_.timing().end_moment(insertion.mode->machine, insertion.path) -
                                       graph_.makespan());
        if (work + makespan_weight_ * std::max(excess, 0.0) > wanted.room) return;
        if (insertion.route.after == none)
            excess = std::max(excess, static_cast<Cost>(insertion.next_start[in_route] - makespan) + pending);
        const Cost score = work + makespan_weight_ * std::max(excess, 0.0) + path_weight * excess;
        if (score >= least || !is_safe_from_cycles(graph_, insertion.machine, insertion.route) ||
            insertion.place() == wanted.banned)
            return;
        least = score;
        best = insertion;
    };

    for (const Mode& mode : wanted.removals.front().modes_in(graph_.problem())) {
        const Cost spare = wanted.room - static_cast<Cost>(mode.duration);
        const Time longest = graph_.open_time(mode.machine, graph_.makespan() + whole_time(spare / makespan_weight_));
        if (spare < 0 || graph_.load(mode.machine) + mode.duration > longest) continue;
        makespan = graph_.open_time(mode.machine, graph_.makespan());
        Gap machine = first_gap(graph_, on_machine, mode.machine);
        for (const Gap route : wanted.route_gaps) {
            effort_.spend(steps::insertion_setup +
                          Insertions(graph_, mode, route).for_each_within(longest, machine, consider));
        }
    }
    return best;
}

}  // namespace isleplan::memetic
