// Re-timing where the timing varies. An arc along a machine keeps its length, in that machine's open time. An arc
// along a route gets the length that it has for the present head at its start, or for the present tail at its end. To
// work one out is dear, so operations are visited in topological order, once each.
#include <algorithm>
#include <cmath>

#include "search/memetic/effort.hpp"
#include "search/memetic/graph/graph.hpp"

namespace isleplan::memetic {
namespace {

/// The tails are worked out anew once the makespan is this many mean durations from their target.
constexpr double target_tolerance = 0.1;

}  // namespace

Time Graph::tail_along_route(const Mode& mode, OperationId after) const {
    const Timing& rule = timing();
    const Time target = varying_->open_target[mode.machine];
    if (after == none) {
        const Time rest = delivery_arc(mode) - mode.duration;
        return mode.duration + (rest == 0 ? 0 : target - rule.open_time(mode.machine, varying_->target - rest));
    }
    const Time latest = varying_->open_target[machine(after)] - tail_[after];
    return target - rule.latest_start(mode, this->mode(after), latest, setup(after));
}

/// A path can only lead on through a successor that starts no later than `to`.
bool Graph::may_reach_in_time(OperationId from, OperationId to) const {
    const Time moment = start(to);
    const auto leads_on = [&](OperationId onward) {
        return onward != none && rank_[onward] <= rank_[to] && start(onward) <= moment;
    };
    return leads_on(next(on_machine, from)) || leads_on(next(in_route, from));
}

OperationId Graph::any_that_misses_its_start() const {
    if (keeps_fixed_starts()) return none;
    const auto misses = [&](const Fixed& fixed) {
        return timing().misses_start(fixed.operation, head_[fixed.operation]);
    };
    return std::ranges::find_if(problem_->instance().fixed, misses)->operation;
}

void Graph::apply_arcs(OperationId operation) {
    const RouteArcs& arcs = varying_->arcs[operation];
    node_[operation].arrival = arcs.arrival;
    head_.set_arc_length(in_route, operation, route_arc(arcs.arrival, setup(operation)));
    tail_.set_arc_length(in_route, operation, arcs.onward);
}

inline Graph::RouteArcs& Graph::arcs_to_change(OperationId operation) {
    if (head_.is_marked()) varying_->log.emplace_back(operation, varying_->arcs[operation]);
    varying_->is_stale[operation] = 0;
    steps_ += steps::varying_arc;
    return varying_->arcs[operation];
}

inline void Graph::time_arrival(OperationId operation) {
    Node& node = node_[operation];
    node.arrival = arcs_to_change(operation).arrival = arrival_after(previous(in_route, operation), *node.mode);
    head_.set_arc_length(in_route, operation, route_arc(node.arrival, node.setup));
}

inline void Graph::time_departure(OperationId operation) {
    const OperationId after = next(in_route, operation);
    const Time length = tail_along_route(mode(operation), after) - tail_[after];
    tail_.set_arc_length(in_route, operation, arcs_to_change(operation).onward = length);
}

void Graph::retime_heads() {
    Varying& own = *varying_;
    for (const OperationId suspect : head_.suspects()) {
        if (!holds(suspect)) continue;
        own.is_stale[suspect] = 1;
        own.queue.add(rank_[suspect]);
    }
    for (int rank = own.queue.take(); rank != none; rank = own.queue.take(), steps_ += steps::varying_visit) {
        const OperationId operation = solution_.order[rank];
        if (own.is_stale[operation] != 0) time_arrival(operation);
        const Time was = head_[operation];
        const Time now = timing().fit(mode(operation), setup(operation), head_.recomputed(operation));
        if (now == was) continue;
        head_.set_length(operation, now);
        own.missed_starts += static_cast<int>(timing().misses_start(operation, now)) -
                             static_cast<int>(timing().misses_start(operation, was));
        if (const OperationId behind = next(on_machine, operation); behind != none) own.queue.add(rank_[behind]);
        const OperationId after = next(in_route, operation);
        if (after == none) continue;
        const Time before = was + head_.arcs(after).length[in_route];
        time_arrival(after);
        if (std::max(before, head_via(in_route, after)) > head_via(on_machine, after)) own.queue.add(rank_[after]);
    }
}

/// An attached setup is part of the arc that leads to its operation along the route.
void Graph::retime_tails() {
    Varying& own = *varying_;
    const auto last_rank = static_cast<int>(solution_.order.size()) - 1;
    const auto enqueue = [&](OperationId operation) { own.queue.add(last_rank - rank_[operation]); };
    const auto suspect = [&](OperationId operation) {
        if (!holds(operation)) return;
        own.is_stale[operation] = 1;
        enqueue(operation);
    };
    std::ranges::for_each(tail_.suspects(), suspect);
    if (timing().setups_are_attached()) {
        for (const OperationId operation : head_.suspects()) suspect(previous(in_route, operation));
    }
    for (int rank = own.queue.take(); rank != none; rank = own.queue.take(), steps_ += steps::varying_visit) {
        const OperationId operation = solution_.order[last_rank - rank];
        if (own.is_stale[operation] != 0) time_departure(operation);
        const Time target = own.open_target[machine(operation)];
        const Time was = tail_[operation];
        const Time now =
            target - timing().latest_fit(mode(operation), setup(operation), target - tail_.recomputed(operation));
        if (now == was) continue;
        tail_.set_length(operation, now);
        if (const OperationId ahead = previous(on_machine, operation); ahead != none) enqueue(ahead);
        const OperationId before = previous(in_route, operation);
        if (before == none) continue;
        const Time former = was + tail_.arcs(before).length[in_route];
        time_departure(before);
        if (std::max(former, tail_via(in_route, before)) > tail_via(on_machine, before)) enqueue(before);
    }
}

/// Makes the makespan the target of the tails, which are stale from then.
void Graph::aim_tails() {
    varying_->target = makespan_;
    for (MachineId machine = 0; machine < problem_->machine_count(); ++machine)
        varying_->open_target[machine] = open_time(machine, makespan_);
    for (const OperationId operation : solution_.order) {
        if (holds(operation)) tail_.suspect(operation);
    }
}

bool Graph::is_off_target() const {
    const auto distance = static_cast<double>(std::abs(makespan_ - varying_->target));
    return options_.has_tails && distance > target_tolerance * problem_->mean_duration();
}

/// Within a trial the target stays, since the makespan of a graph that lacks operations says little.
void Graph::refresh_varying() {
    retime_heads();
    measure_makespan();
    if (!head_.is_marked() && is_off_target()) aim_tails();
    // A setup that is unbroken moves the latest start of its own operation too.
    if (timing().setups_are_unbroken()) {
        for (const OperationId operation : head_.suspects()) tail_.suspect(operation);
    }
    if (options_.has_tails) retime_tails();
    head_.ignore_suspects();
    tail_.ignore_suspects();
}

void Graph::restore_varying() {
    Varying& own = *varying_;
    for (auto entry = own.log.rbegin(); entry != own.log.rend(); ++entry) own.arcs[entry->first] = entry->second;
    for (const auto& [operation, arcs] : own.log) apply_arcs(operation);
    for (const LongestPaths* paths : {&head_, &tail_}) {
        for (const OperationId operation : paths->suspects()) apply_arcs(operation);
    }
    steps_ += 2 * std::ssize(own.log);
    own.missed_starts = own.missed_before_trial;
}

}  // namespace isleplan::memetic
