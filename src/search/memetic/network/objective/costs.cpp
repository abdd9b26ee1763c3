#include "search/memetic/network/objective/costs.hpp"

namespace isleplan::memetic::network {
namespace {

/// The predecessor that holds `operation` up the longest, at random among equals, or `none` if it has none.
OperationId last_to_let_go(const Network& network, OperationId operation, Random& random) {
    const Rules& rules = network.rules();
    const StaffedMode& mode = network.mode(operation);
    const Time setup = network.setup(operation);
    std::pair<Time, std::uint64_t> latest{-forever, 0};
    OperationId found = none;
    const auto offer = [&](OperationId before, Time start) {
        if (const std::pair own(start, random.next()); before != none && own > latest) {
            latest = own;
            found = before;
        }
    };
    const auto after = [&](Lags loads) {
        return std::max(loads.first_load + (rules.setups_are_attached() ? setup : 0), loads.never_dry);
    };
    const auto [of_machine, of_route, of_worker] = network.place(operation).after;
    offer(of_machine, rules.open_time(mode, network.times(of_machine).end) + setup);
    offer(of_worker, rules.open_time(mode, network.times(of_worker).worker_leaves) + setup);
    if (of_route != none) offer(of_route, after(rules.arrival(network.mode(of_route), network.times(of_route), mode)));
    for (const PartId part : rules.components(operation)) {
        const OperationId last = network.last(in_route, part);
        offer(last, after(rules.supply(network.mode(last), network.times(last), mode)));
    }
    return found;
}

}  // namespace

OperationId any_on_path_to(const Network& network, OperationId last, Random& random, Effort& effort,
                           std::vector<OperationId>& path) {
    path.clear();
    for (OperationId step = last; step != none; step = last_to_let_go(network, step, random)) {
        path.push_back(step);
        if (network.rules().is_fixed(step)) break;
    }
    effort.spend(steps::network_visit(network.rules().has_calendars()) * std::ssize(path));
    return random.one_of(path);
}

}  // namespace isleplan::memetic::network
