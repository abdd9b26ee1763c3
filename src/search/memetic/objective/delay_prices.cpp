#include "search/memetic/objective/delay_prices.hpp"

namespace isleplan::memetic {
namespace {

constexpr struct {
    double stored_delay = 0.4;  ///< The delay that stored prices are for, in mean durations.
    double extra_delay = 0.25;
    double second_share = 0.4;  ///< The share of the lesser successor's price that counts.
    double route_factor = 1.7;  ///< On stored prices along a route, whose delays are mostly longer.
    int most_hinges = 8;        ///< Along a route; a stored price stands in for the rest.
} tuning;

/// The share of a delay that is left after `idle` time.
double passed_on(Time idle, double per_delay) { return std::max(0.0, 1 - static_cast<double>(idle) * per_delay); }

}  // namespace

DelayPrices::DelayPrices(const Graph& graph, double makespan_weight)
    : graph_(graph),
      makespan_weight_(makespan_weight),
      total_weight_(makespan_weight),
      stored_(graph.problem().operation_count()),
      openings_(graph.problem().operation_count() + 1) {
    for (PartId part = 0; part < graph.problem().part_count(); ++part) {
        const PartCost cost = graph.problem().cost(part);
        total_weight_ += finish_.emplace_back(Hinge{cost.due, static_cast<double>(cost.weight)}).slope;
    }
    refresh();
}

/// `per_delay` is 1 over the delay that the price is for.
inline double DelayPrices::price(OperationId operation, double along_machine, double per_delay) const {
    const OperationId next = graph_.next(in_route, operation);
    if (next == none) {
        const Hinge own = finish_[graph_.problem().part(operation)];
        return along_machine + own.slope * passed_on(std::max<Time>(graph_.slack(operation, own.from), 0), per_delay);
    }
    const double along_route = stored_[next] * passed_on(idle_before(in_route, next), per_delay);
    return std::max(along_machine, along_route) + tuning.second_share * std::min(along_machine, along_route);
}

void DelayPrices::refresh() {
    const double per_delay = 1 / (tuning.stored_delay * graph_.problem().mean_duration());
    const std::vector<OperationId>& order = graph_.unsorted_solution().order;
    stored_[none] = makespan_weight_;
    double sum = 0;
    for (auto at = order.rbegin(); at != order.rend(); ++at) {
        if (!graph_.holds(*at)) continue;
        const OperationId next = graph_.next(on_machine, *at);
        const Time idle = next == none ? graph_.slack(*at, graph_.makespan()) : idle_before(on_machine, next);
        sum += stored_[*at] =
            std::min(total_weight_, price(*at, stored_[next] * passed_on(idle, per_delay), per_delay));
    }
    mean_ = sum / graph_.problem().planned_count();
}

std::span<const Opening> DelayPrices::openings(const Mode& mode, Time from, Time until) {
    // A delay is a little longer than the mode, by its setups and its wait.
    const double per_delay =
        1 / (static_cast<double>(mode.duration) + tuning.extra_delay * graph_.problem().mean_duration());
    const Time makespan = graph_.open_time(mode.machine, graph_.makespan());
    OperationId next = until > makespan ? none : graph_.first_ending_from(mode.machine, until);
    Hinge delay{next == none ? makespan : graph_.head(next), stored_[next]};
    OperationId before = next == none ? graph_.last(on_machine, mode.machine) : graph_.previous(on_machine, next);
    const bool has_fixed_starts = graph_.problem().has(Feature::fixed_starts);
    std::size_t count = 0;
    while (true) {
        const Time free = graph_.head(before) + graph_.machine_arc(before, mode, 0);
        openings_[count++] = {next, free, delay};
        if (before == none || free < from) return {openings_.data(), count};
        const double along_machine = delay.slope * passed_on(delay.from - free - graph_.setup(next), per_delay);
        next = before;
        delay = {graph_.head(next), has_fixed_starts && graph_.timing().has_fixed_start(next)
                                        ? total_weight_
                                        : price(next, along_machine, per_delay)};
        before = graph_.previous(on_machine, next);
    }
}

std::span<const Hinge> DelayPrices::along_route(OperationId first) {
    hinges_.clear();
    Time reached = graph_.head(first);  // The start of `first` from which the present operation is delayed.
    for (OperationId operation = first;; reached += idle_before(in_route, operation)) {
        if (const OperationId next = graph_.next(on_machine, operation); next != none) {
            hinges_.push_back({reached + idle_before(on_machine, next), tuning.route_factor * stored_[next]});
        }
        if (graph_.next(in_route, operation) == none) {
            const Hinge own = finish_[graph_.problem().part(operation)];
            hinges_.push_back({reached + std::max<Time>(graph_.slack(operation, own.from), 0), own.slope});
            return hinges_;
        }
        operation = graph_.next(in_route, operation);
        if (std::ssize(hinges_) >= tuning.most_hinges) {
            hinges_.push_back({reached + idle_before(in_route, operation), tuning.route_factor * stored_[operation]});
            return hinges_;
        }
    }
}

}  // namespace isleplan::memetic
