#include "search/memetic/objective/sum_costs.hpp"

#include <algorithm>
#include <cmath>

namespace isleplan::memetic {
namespace {

/// Weights are in mean weights of a part, and times in mean durations.
constexpr struct {
    double work_weight = 0.22;
    double makespan_weight = 0.02;
    double least_price = 0.1;  ///< The temperature follows the root of the mean price, down to this.
    double at_bound_scale = 0.02;
    double at_bound_makespan_weight = 3;  ///< Before that scale.
    double leeway = 3;                    ///< In temperatures.
    double noise = 0.09;                  ///< The mean noise in an insertion's cost, in temperatures.
    double room_factor = 2.1;             ///< Estimates tend to be too high, so they may exceed the room.
    double waiting_share = 0.6;  ///< An operation that is still to return is taken to wait this share of its work.
    double reach = 30;           ///< How far from a ruin its operations may return.
    double setup_limit = 0.1;    ///< The mean of the setups that a string may add.
    double lesser_share = 0.7;
    double setup_allowance = 0.1;  ///< What a later opening may gain by shorter setups, in units of temperature.
    double price_inertia = 0.98;   ///< How slowly the temperature follows the prices.
    double operations_per_stale_move = 120;  ///< The prices are refreshed after one accepted move for each so many.
} tuning;

/// Several delays hold up partly the same parts, so only the greatest counts in full.
Cost joint_cost(Cost one, Cost other) { return std::max(one, other) + tuning.lesser_share * std::min(one, other); }

Cost joint_cost(std::span<const Hinge> hinges, Time time) {
    Cost sum = 0;
    Cost greatest = 0;
    for (const Hinge hinge : hinges) {
        sum += hinge.at(time);
        greatest = std::max(greatest, hinge.at(time));
    }
    return greatest + tuning.lesser_share * (sum - greatest);
}

}  // namespace

SumCosts::SumCosts(const Graph& graph, bool is_at_bound, Random& random, Effort& effort)
    : graph_(graph),
      problem_(graph.problem()),
      random_(random),
      effort_(effort),
      scale_(is_at_bound ? tuning.at_bound_scale : 1),
      makespan_weight_(scale_ * problem_.mean_weight() *
                       (is_at_bound ? tuning.at_bound_makespan_weight : tuning.makespan_weight)),
      prices_(graph, makespan_weight_),
      part_costs_(problem_.part_count(), 0),
      all_before_(part_costs_) {
    for (PartId part = 0; part < problem_.part_count(); ++part) update(part);
    costs_before_.clear();
    follow_prices(0);
}

/// The more a delay costs, the more heat it takes to accept a move, and the more it pays to save work.
void SumCosts::follow_prices(double inertia) {
    mean_price_ = inertia * mean_price_ + (1 - inertia) * prices_.mean();
    const double weight =
        scale_ * problem_.mean_weight() * std::sqrt(std::max(mean_price_ / problem_.mean_weight(), tuning.least_price));
    unit_ = weight * problem_.mean_duration();
    work_weight_ = weight * tuning.work_weight;
}

Acceptance SumCosts::begin_turn(double heat, double /*share_spent*/) {
    if (stale_moves_ * tuning.operations_per_stale_move >= problem_.operation_count()) {
        stale_moves_ = 0;
        prices_.refresh();
        follow_prices(tuning.price_inertia);
        effort_.spend(steps::price * problem_.operation_count());
    }
    temperature_ = heat * unit_;
    return {.worsening = temperature_ * random_.exponential(),
            .leeway = problem_.has(Feature::setups) ? tuning.leeway * temperature_ : 0,
            .limits = {.setups = whole_time(tuning.setup_limit * problem_.mean_duration() * random_.exponential())}};
}

void SumCosts::begin_repair(const Ruin& ruin) {
    const OperationId first = ruin.front().operation;
    sum_before_ = sum_;
    centre_ = graph_.start(graph_.holds(first) ? first : graph_.first(in_route, problem_.part(first)));
}

inline void SumCosts::update(PartId part) {
    const OperationId last = graph_.last(in_route, part);
    const Time cost = last == none ? 0 : problem_.cost(part).at(graph_.finish(last));
    if (cost == part_costs_[part]) return;
    costs_before_.emplace_back(part, part_costs_[part]);
    sum_ += cost - std::exchange(part_costs_[part], cost);
}

/// The first time in a repair it keeps all former costs at once, which spares a branch for each part.
void SumCosts::update_all() {
    if (!logged_before_all_) {
        logged_before_all_ = costs_before_.size();
        all_before_.swap(part_costs_);
    }
    const std::span<const PartCost> costs = problem_.reduction().costs;
    Time sum = 0;
    for (PartId part = 0; part < std::ssize(costs); ++part) {
        const OperationId last = graph_.last(in_route, part);
        sum += part_costs_[part] = last == none ? 0 : costs[part].at(graph_.finish(last));
    }
    sum_ = sum;
}

void SumCosts::follow_refresh(const Ruin& ruin) {
    const std::optional<std::span<const Retimed>> retimed = graph_.retimed();
    if (!retimed) {
        update_all();
        return effort_.spend(steps::part_cost * problem_.part_count() / 2);
    }
    for (const Retimed& one : *retimed) {
        if (graph_.next(in_route, one.operation) == none) update(problem_.part(one.operation));
    }
    for (const Removal& removal : ruin) update(problem_.part(removal.operation));
    effort_.spend(steps::part_cost * std::ssize(*retimed));
}

void SumCosts::end_repair(bool accepted) {
    if (!accepted) {
        if (logged_before_all_) part_costs_.swap(all_before_);
        for (std::size_t at = logged_before_all_.value_or(costs_before_.size()); at-- > 0;)
            part_costs_[costs_before_[at].first] = costs_before_[at].second;
        sum_ = sum_before_;
    }
    logged_before_all_.reset();
    costs_before_.clear();
    stale_moves_ += accepted ? 1 : 0;
}

Cost SumCosts::cost() const {
    return static_cast<Cost>(sum_) + cost_of_work(graph_.work()) +
           makespan_weight_ * static_cast<Cost>(graph_.makespan());
}

/// It lies on the path that decides when the part of `drawn` finishes.
OperationId SumCosts::any_critical(OperationId drawn) {
    trace_path_to(graph_, graph_.last(in_route, problem_.part(drawn)), random_, path_);
    effort_.spend(steps::path_operation * std::ssize(path_));
    return random_.one_of(path_).operation;
}

Insertion SumCosts::cheapest(const Return& wanted) {
    for (std::size_t at = 1; at < wanted.removals.size(); ++at) {
        const Removal& removal = wanted.removals[at];
        if (removal.fate == Fate::leaves) continue;
        const auto work = static_cast<double>(problem_.least_duration(removal.operation));
        prices_.bring_forward(problem_.part(removal.operation),
                              wanted.flows[at] + whole_time(tuning.waiting_share * work));
    }
    const Time reach = whole_time(tuning.reach * problem_.mean_duration());
    Candidate best{.estimate = tuning.room_factor * wanted.room};
    for (const Mode& mode : wanted.removals.front().modes_in(problem_)) {
        if (cost_of_work(mode.duration) > best.estimate) continue;
        const Gap earliest = wanted.route_gaps.front();
        const Time ready = graph_.head(earliest.before) + graph_.arrival_after(earliest.before, mode).never_dry;
        const OperationId last = wanted.route_gaps.back().after;
        const Time latest = graph_.open_time(mode.machine, last == none ? graph_.makespan() : graph_.start(last));
        const Time centre = graph_.open_time(mode.machine, centre_);
        const Time from = std::max(ready, std::min(centre, latest) - reach);
        std::span<const Opening> openings = prices_.openings(mode, from, std::max(from, centre) + reach);
        effort_.spend(steps::price * std::ssize(openings));
        for (const Gap route : wanted.route_gaps) try_openings(mode, route, openings, wanted.banned, best);
    }
    for (const Removal& removal : wanted.removals.subspan(1)) prices_.reset_due(problem_.part(removal.operation));
    return best.insertion;
}

/// Noise in the estimates lets a repair take other places than the best, the more the hotter it is. `openings` loses
/// those that are too early, so that a later gap of the route can go on from there.
void SumCosts::try_openings(const Mode& mode, Gap route, std::span<const Opening>& openings, const Place& banned,
                            Candidate& best) {
    const Insertions insertions(graph_, mode, route);
    const Time ready = insertions.ready();
    while (openings.size() > 1 && openings[openings.size() - 2].free < ready)
        openings = openings.first(openings.size() - 1);

    // What the part's own delay costs, by when the operation ends or, if it is not the last, lets the next one start.
    Hinge finish = prices_.finish(problem_.part(mode.operation));
    if (route.before != none) finish.from = std::max(finish.from, graph_.finish(route.before));
    const std::span<const Hinge> own = route.after == none ? std::span(&finish, 1) : prices_.along_route(route.after);

    const Cost for_work = cost_of_work(mode.duration);
    Cost least_own = 0;
    std::int64_t spent = steps::insertion_setup * 2;
    for (auto opening = openings.rbegin(); opening != openings.rend(); ++opening, spent += steps::opening) {
        // Without setups an estimate takes few steps, and rules most openings out.
        const Time start = std::max(ready, opening->free);
        if (for_work + joint_cost(opening->delay.at(start + mode.duration), least_own) <= best.estimate) {
            least_own = joint_cost(own, insertions.onward(start));
            if (for_work + least_own > best.estimate + tuning.setup_allowance * unit_) break;
            const OperationId next = opening->next;
            const Insertion insertion = insertions.into(
                {next == none ? graph_.last(on_machine, mode.machine) : graph_.previous(on_machine, next), next});
            const Cost for_own = joint_cost(own, insertions.onward(insertion.start));
            const Cost for_others = opening->delay.at(insertion.next_start[on_machine]);
            Cost estimate = cost_of_work(insertion.added_work) +
                            (route.after == none ? for_own + for_others : joint_cost(for_own, for_others));
            spent += 2 * steps::insertion;
            if (estimate <= best.estimate && is_safe_from_cycles(graph_, insertion.machine, route) &&
                insertion.place() != banned) {
                estimate += tuning.noise * temperature_ * random_.exponential();
                if (estimate <= best.estimate) best = {insertion, estimate};
            }
        }
        if (opening->next == route.after) break;
    }
    effort_.spend(spent);
}

}  // namespace isleplan::memetic
