#include "search/memetic/network/objective/prices.hpp"

#include <algorithm>

#include "search/memetic/objective/costs.hpp"

namespace isleplan::memetic::network {
namespace {

constexpr struct {
    double delay = 1.3;          ///< The delay that prices are for, in mean durations.
    double lesser_share = 0.11;  ///< The share that counts of the prices of all successors but the dearest.
    double route_factor = 1.3;   ///< On prices along a route, whose delays are mostly longer.
    double waiting_share = 0.6;  ///< An unassigned operation is taken to wait this share of its work.
    int most_hinges = 10;        ///< Along a route; a price stands in for the rest.
} tuning;

}  // namespace

Prices::Prices(const Network& network, double makespan_weight)
    : network_(network),
      rules_(network.rules()),
      makespan_weight_(makespan_weight),
      total_weight_(makespan_weight),
      stored_(network.problem().operation_count()) {
    for (PartId part = 0; part < network.problem().part_count(); ++part)
        total_weight_ += static_cast<double>(network.problem().cost(part).weight);
    refresh();
}

inline Time Prices::idle_behind(Axis axis, OperationId operation) const {
    const OperationId next = network_.next(axis, operation);
    const Times& own = network_.times(operation);
    const Time free = rules_.open_time(network_.mode(next), axis == on_machine ? own.end : own.worker_leaves);
    return network_.times(next).open_start - network_.setup(next) - free;
}

inline Time Prices::idle_before_receiver(OperationId operation, OperationId receiver) const {
    const StaffedMode& from = network_.mode(operation);
    const StaffedMode& to = network_.mode(receiver);
    const Times& times = network_.times(operation);
    const Lags loads = network_.next(in_route, operation) != receiver ? rules_.supply(from, times, to)
                       : rules_.components(receiver).empty()          ? network_.times(receiver).arrival
                                                                      : rules_.arrival(from, times, to);
    const Time attached = rules_.setups_are_attached() ? network_.setup(receiver) : 0;
    return network_.times(receiver).open_start - std::max(loads.first_load + attached, loads.never_dry);
}

inline Time Prices::slack(OperationId last, Time due) const {
    const StaffedMode& mode = network_.mode(last);
    return std::max<Time>(rules_.open_time(mode, due - mode.wait) - network_.times(last).open_start - mode.duration, 0);
}

void Prices::refresh() {
    const Problem& problem = network_.problem();
    const double per_delay = 1 / (tuning.delay * problem.mean_duration());
    const auto passed_on = [&](Time idle) { return std::max(0.0, 1 - static_cast<double>(idle) * per_delay); };
    const std::vector<OperationId>& order = network_.unsorted_solution().order;
    double total = 0;
    for (auto at = order.rbegin(); at != order.rend(); ++at) {
        const OperationId operation = *at;
        if (!network_.holds(operation)) continue;
        double sum = 0;
        double greatest = 0;
        const auto add = [&](double price) {
            sum += price;
            greatest = std::max(greatest, price);
        };
        const OperationId on_its_machine = network_.next(on_machine, operation);
        const OperationId with_its_worker = network_.next(with_worker, operation);
        if (on_its_machine != none) add(stored_[on_its_machine] * passed_on(idle_behind(on_machine, operation)));
        if (with_its_worker != none && with_its_worker != on_its_machine)
            add(stored_[with_its_worker] * passed_on(idle_behind(with_worker, operation)));
        network_.for_each_receiver(operation, [&](OperationId receiver) {
            add(stored_[receiver] * passed_on(idle_before_receiver(operation, receiver)));
        });
        double price = greatest + tuning.lesser_share * (sum - greatest);
        if (network_.next(in_route, operation) == none) {
            const PartCost cost = problem.cost(problem.part(operation));
            price += static_cast<double>(cost.weight) * passed_on(slack(operation, cost.due)) +
                     makespan_weight_ * passed_on(slack(operation, network_.makespan()));
        }
        total += stored_[operation] = std::min(total_weight_, price);
    }
    mean_ = total / problem.planned_count();
}

void Prices::add_hinges(OperationId first, std::vector<Hinge>& hinges) const {
    add_hinges(first, network_.times(first).open_start, hinges.size() + tuning.most_hinges, hinges);
}

/// `reached` is the start of the first from which `operation` is delayed. One that is unassigned is yet to wait.
void Prices::add_hinges(OperationId operation, Time reached, std::size_t most, std::vector<Hinge>& hinges) const {
    if (hinges.size() >= most) return hinges.push_back({reached, tuning.route_factor * stored_[operation]});
    Hinge dearest;
    for (const Axis axis : {on_machine, with_worker}) {
        const OperationId next = network_.next(axis, operation);
        if (next == none) continue;
        const Hinge own{reached + idle_behind(axis, operation), tuning.route_factor * stored_[next]};
        const Time probe = reached + whole_time(2 * network_.problem().mean_duration());
        if (dearest.slope == 0 || own.at(probe) > dearest.at(probe)) dearest = own;
    }
    hinges.push_back(dearest);
    const Time waiting =
        network_.holds(operation)
            ? 0
            : whole_time(tuning.waiting_share * static_cast<double>(network_.mode(operation).duration));
    if (network_.next(in_route, operation) == none) {
        const PartCost cost = network_.problem().cost(network_.problem().part(operation));
        if (cost.weight > 0)
            hinges.push_back({reached - waiting + slack(operation, cost.due), static_cast<double>(cost.weight)});
    }
    network_.for_each_receiver(operation, [&](OperationId receiver) {
        add_hinges(receiver, reached - waiting + idle_before_receiver(operation, receiver), most, hinges);
    });
}

}  // namespace isleplan::memetic::network
