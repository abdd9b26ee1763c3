#include "search/memetic/objective/sum_costs.hpp"

#include <algorithm>
#include <limits>

namespace isleplan::memetic {

Score sum_score(const Graph& graph) {
    Time sum = 0;
    for (PartId part = 0; part < graph.problem().part_count(); ++part) {
        const OperationId last = graph.last(in_route, part);
        if (last != none) sum += graph.problem().cost(part).at(graph.end(last));
    }
    return {sum, graph.makespan()};
}

SumCosts::SumCosts(const Graph& graph, double scale, double makespan_weight, const Tuning& tuning, Random& random,
                   Effort& effort)
    : graph_(graph),
      problem_(graph.problem()),
      tuning_(tuning),
      random_(random),
      effort_(effort),
      unit_(scale * problem_.mean_weight() * problem_.mean_duration()),
      work_weight_(scale * problem_.mean_weight() * tuning.sum_work_weight),
      makespan_weight_(scale * problem_.mean_weight() * makespan_weight),
      slack_(graph, tuning.slack_lanes) {
    for (PartId part = 0; part < problem_.part_count(); ++part) due_.push_back(problem_.cost(part).due);
    slack_.refresh(due_, 0, graph.makespan());
}

Acceptance SumCosts::begin_turn(double heat, double /*share_spent*/) {
    temperature_ = heat * unit_;
    const Cost worsening = temperature_ * random_.exponential();
    return {
        .worsening = worsening,
        .leeway = problem_.has_setups() ? tuning_.repair_leeway * temperature_ : 0,
        .limits = {.setups = whole_time(tuning_.sum_setup_limit * problem_.mean_duration() * random_.exponential())}};
}

void SumCosts::begin_repair(const Ruin& ruin) {
    fresh_after_ = 0;
    for (const Removal& removal : ruin) {
        const OperationId operation = removal.operation;
        fresh_after_ = std::max(
            fresh_after_,
            graph_.head(graph_.holds(operation) ? operation : graph_.last(in_route, problem_.part(operation))));
    }
    fresh_after_ += whole_time(tuning_.slack_margin * problem_.mean_duration());
}

Cost SumCosts::cost() const {
    effort_.spend(steps::part_cost * problem_.part_count());
    return static_cast<Cost>(sum_score(graph_).value) + cost_of_work(graph_.work()) +
           makespan_weight_ * static_cast<Cost>(graph_.makespan());
}

Insertion SumCosts::cheapest(std::span<const Removal> to_place, std::span<const Gap> route_gaps, Cost room) {
    if (room < 0) return {};
    const Removal& removal = to_place.front();
    set_dues(to_place.subspan(1), true);
    // Only operations that still run when the part arrives can be delayed, and few of those began much earlier.
    const Time from =
        graph_.head(route_gaps.front().before) - whole_time(tuning_.slack_lead * problem_.mean_duration());
    const int rows = slack_.refresh(due_, from, fresh_after_);
    effort_.spend(problem_.operation_count() + steps::slack_row * (1 + slack_.blocks()) * rows);
    Candidate best{.score = std::numeric_limits<Cost>::max(), .room = room};
    for (const Mode& mode : modes_of(problem_, removal)) {
        Gap first = first_gap(graph_, on_machine, mode.machine);
        for (const Gap route : route_gaps) try_mode(mode, route, first, best);
    }
    fresh_after_ = std::max(std::min(from, fresh_after_), best.insertion.start);
    set_dues(to_place.subspan(1), false);
    return best.insertion;
}

void SumCosts::set_dues(std::span<const Removal> to_place, bool brought_forward) {
    for (const Removal& removal : to_place) {
        const PartId part = problem_.part(removal.operation);
        if (!brought_forward) {
            due_[part] = problem_.cost(part).due;
        } else if (removal.fate != Fate::leaves) {
            due_[part] -= whole_time(tuning_.pending_work_factor *
                                     static_cast<double>(problem_.least_duration(removal.operation)));
        }
    }
}

/// Noise in the scores lets a repair take other places than the best, the more the hotter it is. `first` moves past the
/// gaps that are too early, so that a later gap of the route can go on from there.
void SumCosts::try_mode(const Mode& mode, Gap route, Gap& first, Candidate& best) {
    const PartId part = problem_.part(mode.operation);
    const PartCost own{due_[part], problem_.cost(part).weight};
    const Time own_so_far = route.before == none ? 0 : own.at(graph_.end(route.before));
    const PartCost onward{route.after == none ? 0 : graph_.head(route.after) + slack_.slack(route.after, part),
                          own.weight};
    const Insertions insertions(graph_, mode, route);
    while (first.after != none && graph_.end(first.after) < insertions.ready())
        first = next_gap(graph_, on_machine, first);
    int visited = 1;
    for (Gap gap = first;; gap = next_gap(graph_, on_machine, gap), ++visited) {
        const Insertion insertion = insertions.into(gap);
        const Cost limit = std::min(best.score, best.room);
        const auto own_cost =
            static_cast<Cost>(route.after == none ? own.at(insertion.start + mode.duration) - own_so_far
                                                  : onward.at(insertion.next_start[in_route]));
        // Later gaps only delay the part more.
        if (own_cost + cost_of_work(mode.duration) >
            limit + (problem_.has_setups() ? tuning_.setup_allowance * unit_ : 0))
            break;
        const Time excess = std::max<Time>(insertion.path - graph_.makespan(), 0);
        Cost score = cost_of_work(insertion.added_work) + makespan_weight_ * static_cast<Cost>(excess);
        if (score + own_cost <= limit) {
            score += slack_.cost_of_delays({gap.after, route.after}, insertion.next_start) +
                     (route.after == none ? own_cost : 0);
            if (score <= limit && is_safe_from_cycles(graph_, gap, route)) {
                score += tuning_.insertion_noise * temperature_ * random_.exponential();
                if (score < best.score) best = {insertion, score, best.room};
            }
        }
        if (gap.after == none || gap.after == route.after) break;
    }
    effort_.spend(steps::insertion_setup + (steps::insertion + steps::delay_block * slack_.blocks()) * visited);
}

}  // namespace isleplan::memetic
