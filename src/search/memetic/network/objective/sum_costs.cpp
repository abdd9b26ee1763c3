#include "search/memetic/network/objective/sum_costs.hpp"

#include <cmath>

namespace isleplan::memetic::network {
namespace {

/// Weights are in mean weights of a part, and times in mean durations.
constexpr struct {
    double work_weight = 0.16;
    double makespan_weight = 0.02;
    double least_price = 0.1;               ///< The temperature follows the root of the mean price, down to this.
    double price_inertia = 0.98;            ///< How slowly it follows.
    double operations_per_stale_move = 75;  ///< The prices are refreshed after one accepted move for each so many.
    double leeway = 1.5;                    ///< In temperatures.
    double noise = 0.11;                    ///< The mean noise in a place's cost, in temperatures.
    double room_factor = 5.5;               ///< Estimates tend to be too high, so they may exceed the room.
    double follower_share = 0.5;  ///< The share of its price that a delay on the machine or with the worker costs.
    double price_if_fixed = 1e9;
    double lesser_share = 0.5;
    double setup_allowance = 0.08;  ///< What a place may gain by shorter setups, in units of temperature.
    double reach = 13;              ///< How far from a ruin its operations may return.
} tuning;

/// Several delays hold up partly the same parts, so only the greatest counts in full.
class JointCost {
public:
    void add(Cost cost) {
        sum_ += cost;
        greatest_ = std::max(greatest_, cost);
    }
    [[nodiscard]] Cost total() const { return greatest_ + tuning.lesser_share * (sum_ - greatest_); }

private:
    Cost sum_ = 0;
    Cost greatest_ = 0;
};

}  // namespace

SumCosts::SumCosts(const Network& network, Random& random, Effort& effort)
    : network_(network),
      rules_(network.rules()),
      problem_(network.problem()),
      random_(random),
      effort_(effort),
      makespan_weight_(problem_.mean_weight() * tuning.makespan_weight),
      prices_(network, makespan_weight_),
      changes_(network) {
    follow_prices(0);
}

/// The more a delay costs, the more heat it takes to accept a move, and the more it pays to save work.
void SumCosts::follow_prices(double inertia) {
    mean_price_ = inertia * mean_price_ + (1 - inertia) * prices_.mean();
    const double weight =
        problem_.mean_weight() * std::sqrt(std::max(mean_price_ / problem_.mean_weight(), tuning.least_price));
    unit_ = weight * problem_.mean_duration();
    work_weight_ = weight * tuning.work_weight;
}

Acceptance SumCosts::begin_turn(double heat, double /*share_spent*/) {
    if (stale_moves_ * tuning.operations_per_stale_move >= problem_.operation_count()) {
        stale_moves_ = 0;
        prices_.refresh();
        follow_prices(tuning.price_inertia);
        effort_.spend(steps::network_visit(rules_.has_calendars()) * std::int64_t{problem_.operation_count()});
    }
    temperature_ = heat * unit_;
    return {.worsening = temperature_ * random_.exponential(),
            .leeway = problem_.has(Feature::setups) ? tuning.leeway * temperature_ : 0,
            .limits = {}};
}

Cost SumCosts::cost() const {
    return static_cast<Cost>(network_.sum()) + changes_.total() + cost_of_work(network_.work()) +
           makespan_weight_ * static_cast<Cost>(network_.makespan());
}

/// It lies on the path that decides when the product of `drawn` is finished.
OperationId SumCosts::any_critical(OperationId drawn) {
    const OperationId last = network_.last(in_route, problem_.product_of(problem_.part(drawn)));
    return any_on_path_to(network_, last, random_, effort_, path_);
}

void SumCosts::list_receivers(PartId part, Gap route) {
    receivers_.clear();
    hinges_.clear();
    network_.for_each_receiver(part, route.after, [&](OperationId receiver) {
        prices_.add_hinges(receiver, hinges_);
        receivers_.push_back({receiver, hinges_.size()});
    });
    effort_.spend(steps::network_visit(rules_.has_calendars()) * std::ssize(hinges_));
    finish_ = {};
    if (route.after != none) return;
    const PartCost cost = problem_.cost(part);
    const OperationId last = network_.last(in_route, part);
    const Time finish = last == none ? 0 : network_.times(last).end + network_.mode(last).wait;
    finish_ = {std::max(cost.due, finish), static_cast<double>(cost.weight)};
}

/// What it costs that the operation's own lot goes on at these times.
inline Cost SumCosts::cost_for_lot(const StaffedMode& mode, Gap route, const Times& times) const {
    JointCost cost;
    std::size_t hinge = 0;
    for (const auto [receiver, hinges_end] : receivers_) {
        const StaffedMode& next = network_.mode(receiver);
        const Lags loads = route.after != none ? rules_.arrival(mode, times, next) : rules_.supply(mode, times, next);
        const Time attached = rules_.setups_are_attached() ? network_.setup(receiver) : 0;
        const Time start = std::max(loads.first_load + attached, loads.never_dry);
        for (; hinge < hinges_end; ++hinge) cost.add(hinges_[hinge].at(start));
    }
    return cost.total() + finish_.at(times.end + mode.wait);
}

/// What it costs that the next operations on the machine and with the worker are delayed.
inline Cost SumCosts::cost_for_followers(const Insertion& insertion, const Times& times) const {
    JointCost cost;
    const auto delay = [&](OperationId next, Time free, Time setup) {
        const Time start = rules_.open_time(network_.mode(next), free) + setup;
        const double price = rules_.is_fixed(next) ? tuning.price_if_fixed : tuning.follower_share * prices_[next];
        cost.add(Hinge{network_.times(next).open_start, price}.at(start));
    };
    const OperationId on_its_machine = insertion.gaps[on_machine].after;
    const OperationId with_its_worker = insertion.gaps[with_worker].after;
    if (on_its_machine != none) {
        const Time held = network_.times(network_.previous(with_worker, on_its_machine)).worker_leaves;
        delay(on_its_machine, std::max(times.end, held), insertion.next_setup);
    }
    if (with_its_worker != none && with_its_worker != on_its_machine)
        delay(with_its_worker, times.worker_leaves, network_.setup(with_its_worker));
    return cost.total();
}

/// Noise in the estimates lets a repair take other places than the best, the more the hotter it is.
void SumCosts::try_mode(const StaffedMode& mode, Gap route, const Return& wanted, Candidate& best) {
    const Cost for_work = cost_of_work(mode.duration) + changes_.least_for(mode) - tuning.setup_allowance * unit_;
    if (changes_.least_for(mode) > best.estimate) return;
    const Insertions insertions(network_, mode, route);
    const std::int64_t steps = steps::network_visit(rules_.has_calendars());
    effort_.spend(3 * steps);
    const Times soonest = rules_.times(mode, {}, insertions.ready());
    const Cost least_for_lot = cost_for_lot(mode, route, soonest);
    if (for_work + least_for_lot > best.estimate) return;

    const Time reach = whole_time(tuning.reach * problem_.mean_duration());
    const Time ready = soonest.start - whole_time(problem_.mean_setup());
    const Time needed = receivers_.empty() ? network_.makespan() : network_.start(receivers_.front().operation);
    const Time from = std::max(ready, std::min(wanted.centre, needed) - reach);
    const Time until = std::max(from, wanted.centre) + reach;
    const auto turn = [&](OperationId operation) { return network_.start(operation); };
    Cost for_lot = 0;
    const auto consider = [&](const Insertion& insertion) {
        effort_.spend(2 * steps);
        const Times times = rules_.times(mode, {}, insertion.open_start);
        const Cost for_others = cost_for_followers(insertion, times);
        const Cost for_place = cost_of_work(insertion.added_work) + changes_.of(insertion);
        if (for_place + for_others > best.estimate) return times.start <= until;
        effort_.spend(steps);
        for_lot = cost_for_lot(mode, route, times);
        JointCost delays;
        delays.add(for_lot);
        delays.add(for_others);
        Cost estimate = for_place + (receivers_.empty() ? for_lot + for_others : delays.total());
        if (estimate <= best.estimate && is_safe_from_cycles(network_, insertion) &&
            insertion.place() != wanted.banned) {
            estimate += tuning.noise * temperature_ * random_.exponential();
            if (estimate <= best.estimate) best = {insertion.place(), estimate};
        }
        return times.start <= until && for_work + for_lot <= best.estimate;
    };
    for_each_candidate(network_, mode, std::max(ready, wanted.centre), wanted.vacated, random_,
                       [&](WorkerId worker) { insertions.for_each(worker, from, turn, consider); });
}

Place SumCosts::cheapest(const Return& wanted) {
    Candidate best{.estimate = tuning.room_factor * wanted.room};
    changes_.look_at(wanted.modes.front()->operation, effort_);
    for (const Gap route : wanted.route_gaps) {
        list_receivers(problem_.part(wanted.modes.front()->operation), route);
        for (const StaffedMode* mode : wanted.modes) {
            if (cost_of_work(mode->duration) > best.estimate) break;
            try_mode(*mode, route, wanted, best);
        }
    }
    return best.place;
}

}  // namespace isleplan::memetic::network
