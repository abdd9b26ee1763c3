// The network's times and deadlines. To work one out is dear, so operations are visited in topological order, once
// each.
#include <algorithm>
#include <cmath>
#include <utility>

#include "search/memetic/effort.hpp"
#include "search/memetic/network/network.hpp"

namespace isleplan::memetic::network {
namespace {

/// The deadlines are worked out anew once the makespan is this many mean durations from their target.
constexpr double target_tolerance = 0.1;

}  // namespace

Lags Network::arrival(const StaffedMode& mode, OperationId before) const {
    Lags latest =
        before == none ? rules_.first_arrival(mode) : rules_.arrival(this->mode(before), times_[before], mode);
    for (const PartId part : rules_.components(mode.operation)) {
        const OperationId end = last(in_route, part);
        if (end != none) latest = later_of(latest, rules_.supply(this->mode(end), times_[end], mode));
    }
    return later_of(latest, rules_.arrival_of_finished(mode));
}

Time Network::latest_for_receivers(const StaffedMode& mode, OperationId after) const {
    if (after != none) return rules_.latest_before(mode, this->mode(after), deadlines_[after]);
    const PartId part = problem().part(mode.operation);
    const Time finish = finish_by_.empty() ? target_ : std::min(target_, finish_by_[part]);
    Time latest = rules_.open_time(mode, finish - mode.wait) - mode.duration;
    for_each_receiver(part, none, [&](OperationId user) {
        latest = std::min(latest, rules_.latest_supply(mode, this->mode(user), deadlines_[user]));
    });
    return latest;
}

void Network::mark_stale(OperationId operation, std::uint8_t what) {
    if (operation == none) return;
    if (stale_[operation] == 0) stale_times_.push_back(operation);
    stale_[operation] |= what;
}

void Network::mark_receivers(PartId part, OperationId after) {
    for_each_receiver(part, after, [&](OperationId receiver) { mark_stale(receiver, arrival_is_stale); });
}

void Network::doubt_deadline(OperationId operation) {
    if (options_.has_deadlines && operation != none) stale_deadlines_.push_back(operation);
}

void Network::doubt_deadlines_before(OperationId operation) {
    for_each_predecessor(operation, [&](OperationId before) { doubt_deadline(before); });
}

inline void Network::update_cost(PartId part) {
    const OperationId end = last(in_route, part);
    const Time cost = problem().cost(part).at(times_[end].end + mode(end).wait);
    if (cost != part_cost_[part]) totals_.sum += cost - std::exchange(old_costs_.keep(part_cost_[part]), cost);
}

inline void Network::retime(OperationId operation, std::uint8_t stale) {
    const Node& node = node_[operation];
    Times& own = times_[operation];
    const Lags loads = (stale & arrival_is_stale) != 0 ? arrival(*node.mode, node.previous[in_route]) : own.arrival;
    const Time free = std::max(
        {node.available, times_[node.previous[on_machine]].end, times_[node.previous[with_worker]].worker_leaves});
    const Time open_start = rules_.start(*node.mode, free, node.setup, loads);
    if (open_start == own.open_start && (stale & mode_is_new) == 0) {
        if (loads != own.arrival) old_times_.keep(own).arrival = loads;
        return;
    }
    const Time was = own.start;
    old_times_.keep(own) = rules_.times(*node.mode, loads, open_start);
    if (!node.mode->is_free_to_start) {
        totals_.missed_starts += static_cast<int>(rules_.misses_start(operation, own.start)) -
                                 static_cast<int>(rules_.misses_start(operation, was));
    }
    for (const Axis axis : {on_machine, with_worker}) {
        if (node.next[axis] != none) queue_.add(rank_[node.next[axis]]);
    }
    const PartId part = problem().part(operation);
    for_each_receiver(part, node.next[in_route], [&](OperationId receiver) {
        stale_[receiver] |= arrival_is_stale;
        queue_.add(rank_[receiver]);
    });
    if (node.next[in_route] == none) update_cost(part);
}

void Network::refresh_times() {
    for (const OperationId operation : stale_times_) {
        if (is_routed(operation)) {
            queue_.add(rank_[operation]);
        } else {
            stale_[operation] = 0;
        }
    }
    stale_times_.clear();
    std::int64_t visits = 0;
    for (int rank = queue_.take(); rank != none; rank = queue_.take(), ++visits) {
        const OperationId operation = solution_.order[rank];
        retime(operation, std::exchange(stale_[operation], 0));
    }
    Time latest = 0;
    for (const PartId part : rules_.products()) {
        const OperationId end = last(in_route, part);
        if (end != none) latest = std::max(latest, times_[end].end + mode(end).wait);
    }
    totals_.makespan = latest;
    if (!stale_lines_.empty()) count_overtaking();
    if (options_.move_work > 0) count_plant_moves();
    steps_ += visits * steps::network_visit(rules_.has_calendars()) + steps::walk * std::ssize(rules_.products());
}

inline Deadline Network::recomputed_deadline(OperationId operation) const {
    const Node& node = node_[operation];
    const StaffedMode& own = *node.mode;
    Time latest = latest_for_receivers(own, node.next[in_route]);
    const Time for_worker = deadlines_[node.next[with_worker]].begin;
    const Time end = std::min(deadlines_[node.next[on_machine]].begin, own.is_attended ? for_worker : forever);
    if (end != forever) latest = std::min(latest, rules_.open_time(own, end) - own.duration);
    if (!own.is_attended && for_worker != forever) latest = std::min(latest, rules_.open_time(own, for_worker + 1) - 1);
    return rules_.deadline(own, node.setup, latest);
}

void Network::refresh_deadlines() {
    const int last_rank = problem().operation_count() - 1;
    const auto enqueue = [&](OperationId operation) {
        if (operation != none) queue_.add(last_rank - rank_[operation]);
    };
    for (const OperationId operation : stale_deadlines_) {
        if (is_routed(operation)) enqueue(operation);
    }
    stale_deadlines_.clear();
    std::int64_t visits = 0;
    for (int rank = queue_.take(); rank != none; rank = queue_.take(), ++visits) {
        const OperationId operation = solution_.order[last_rank - rank];
        const Deadline now = recomputed_deadline(operation);
        Deadline& own = deadlines_[operation];
        if (now == own) continue;
        old_deadlines_.keep(own) = now;
        for_each_predecessor(operation, enqueue);
    }
    steps_ += visits * steps::network_visit(rules_.has_calendars());
}

void Network::aim_deadlines() {
    target_ = makespan();
    for (const OperationId operation : solution_.order) doubt_deadline(operation);
    refresh_deadlines();
}

void Network::accept_trial() {
    const auto distance = static_cast<double>(std::abs(makespan() - target_));
    const bool is_off_target = options_.has_deadlines && distance > target_tolerance * problem().mean_duration();
    is_off_target ? aim_deadlines() : refresh_deadlines();
}

}  // namespace isleplan::memetic::network
