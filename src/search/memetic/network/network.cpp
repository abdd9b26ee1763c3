#include "search/memetic/network/network.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "search/memetic/effort.hpp"

namespace isleplan::memetic::network {

Network::Network(const Rules& rules, const Solution& solution, NetworkOptions options)
    : rules_(rules),
      options_(options),
      rank_(problem().operation_count(), -1),
      node_(problem().operation_count()),
      times_(problem().operation_count()),
      deadlines_(problem().operation_count()),
      change_(problem().operation_count()),
      stale_(problem().operation_count()),
      is_deferred_(problem().operation_count()),
      hints_per_line_(1 + problem().planned_count() / rules.capacity()) {
    queue_.resize(problem().operation_count());
    hints_[on_machine].assign(static_cast<std::size_t>(hints_per_line_) * problem().machine_count(), none);
    hints_[with_worker].assign(hints_per_line_ * problem().instance().workers.size(), none);
    load(solution);
    if (!options.keeps_due_dates) return;
    for (PartId part = 0; part < problem().part_count(); ++part) {
        const OperationId end = last(in_route, part);
        const PartCost cost = problem().cost(part);
        finish_by_.push_back(cost.weight == 0 ? forever : std::max(cost.due, times(end).end + mode(end).wait));
    }
    aim_deadlines();
}

void Network::load(const Solution& solution) {
    const int operations = problem().operation_count();
    ends_ = {std::vector<Ends>(problem().machine_count()), std::vector<Ends>(problem().part_count()),
             std::vector<Ends>(problem().instance().workers.size())};
    node_ = ByOperation<Node>(operations);
    times_ = ByOperation<Times>(operations);
    change_ = ByOperation<std::int32_t>(operations);
    part_cost_.assign(problem().part_count(), 0);
    totals_ = {};
    solution_ = {solution.order, solution.machine, solution.worker};
    std::erase_if(solution_.order, [&](OperationId operation) { return !holds(operation); });
    for (const OperationId operation : solution_.order) {
        const WorkerId who = solution.worker.empty() ? none : solution.worker[operation];
        connect({&rules_.mode(operation, machine(operation), who),
                 who,
                 {last(on_machine, machine(operation)), last(in_route, problem().part(operation)),
                  who == none ? none : last(with_worker, who)}});
    }
    for (OperationId operation = 0; operation < operations; ++operation) {
        if (holds(operation)) continue;
        solution_.order.push_back(operation);
        if (rules_.change_cost() > 0) note_new_mode(operation);
    }
    for (int rank = 0; const OperationId operation : solution_.order) rank_[operation] = rank++;
    refresh_times();
    aim_deadlines();
    hint_shift_ = static_cast<int>(std::bit_width(static_cast<std::uint64_t>(makespan() / hints_per_line_)));
    steps_ += std::int64_t{steps::network_change} * operations;
}

Solution Network::solution() const {
    Solution solution = solution_;
    std::erase_if(solution.order, [&](OperationId operation) { return !holds(operation); });
    std::ranges::stable_sort(solution.order, {}, [&](OperationId operation) { return start(operation); });
    return solution;
}

Place Network::unassign(OperationId operation) {
    const Place former = place(operation);
    doubt_deadlines_before(operation);
    for (const auto& [axis, line] : {std::pair(on_machine, machine(operation)), {with_worker, worker(operation)}}) {
        if (line != none) join(axis, line, previous(axis, operation), next(axis, operation));
    }
    set_mode(operation, &rules_.unassigned(operation), none);
    Node& node = node_[operation];
    totals_.work -= std::exchange(node.setup, 0);
    for (const Axis axis : {on_machine, with_worker}) node.previous[axis] = node.next[axis] = none;
    return former;
}

void Network::lift(OperationId operation) {
    doubt_deadlines_before(operation);
    const OperationId before = previous(in_route, operation);
    const OperationId after = next(in_route, operation);
    join(in_route, problem().part(operation), before, after);
    Node& node = old_nodes_.keep(node_[operation]);
    node.previous[in_route] = node.next[in_route] = none;
    node.is_routed = false;
}

void Network::skip(OperationId operation) { set_mode(operation, nullptr, none); }

void Network::plan(OperationId operation) { set_mode(operation, &rules_.unassigned(operation), none); }

void Network::assign(const Place& place) {
    connect(place);
    restore_order(place.mode->operation);
    steps_ += steps::network_change;
}

void Network::connect(const Place& place) {
    const OperationId operation = place.mode->operation;
    if (!is_routed(operation)) {
        link(in_route, problem().part(operation), place.after[in_route], operation);
        node_[operation].is_routed = true;
    }
    set_mode(operation, place.mode, place.worker);
    link(on_machine, place.mode->machine, place.after[on_machine], operation);
    if (place.worker != none) link(with_worker, place.worker, place.after[with_worker], operation);
    doubt_deadlines_before(operation);
}

void Network::set_mode(OperationId operation, const StaffedMode* mode, WorkerId worker) {
    Node& node = old_nodes_.keep(node_[operation]);
    totals_.work += (mode == nullptr ? 0 : mode->duration) - (node.mode == nullptr ? 0 : node.mode->duration);
    node.mode = mode;
    node.worker = worker;
    node.available = mode == nullptr ? 0 : std::max(mode->available, rules_.available(worker));
    old_numbers_.keep(solution_.machine[operation]) = mode == nullptr ? none : mode->machine;
    if (!solution_.worker.empty()) old_numbers_.keep(solution_.worker[operation]) = worker;
    mark_stale(operation, arrival_is_stale | mode_is_new);
    doubt_deadline(operation);
    if (rules_.change_cost() > 0) note_new_mode(operation);
}

int Network::moves_between(OperationId other, MachineId machine) const {
    return holds(other) && timing().plant(this->machine(other)) != timing().plant(machine) ? 1 : 0;
}

int Network::moves_to(const Mode& mode, OperationId before) const {
    int moves = moves_between(before, mode.machine);
    for (const PartId part : rules_.components(mode.operation))
        moves += moves_between(last(in_route, part), mode.machine);
    return moves;
}

int Network::moves_added(OperationId before, const Mode& mode, OperationId after) const {
    const bool is_between = !is_routed(mode.operation) && holds(before);
    int moves = moves_to(mode, before);
    for_each_receiver(problem().part(mode.operation), after, [&](OperationId receiver) {
        moves += moves_between(receiver, mode.machine) - (is_between ? moves_between(receiver, machine(before)) : 0);
    });
    return moves;
}

void Network::count_plant_moves() {
    totals_.plant_moves = 0;
    for (const OperationId operation : solution_.order) {
        if (holds(operation)) totals_.plant_moves += moves_to(mode(operation), previous(in_route, operation));
    }
    steps_ += std::int64_t{steps::network_rank} * problem().operation_count();
}

void Network::link(Axis axis, int line, OperationId before, OperationId operation) {
    const OperationId after = before == none ? first(axis, line) : next(axis, before);
    join(axis, line, before, operation);
    join(axis, line, operation, after);
}

/// Makes two operations neighbours in a line. Either may be `none`, for an end of the line.
void Network::join(Axis axis, int line, OperationId before, OperationId after) {
    if (before == none) {
        old_numbers_.keep(ends_[axis][line].first) = after;
    } else {
        old_nodes_.keep(node_[before]).next[axis] = after;
        doubt_deadline(before);
    }
    if (axis == in_route) mark_receivers(line, after);
    if (after == none) {
        old_numbers_.keep(ends_[axis][line].last) = before;
        if (axis == in_route) mark_stale(before, mode_is_new);
        return;
    }
    Node& node = old_nodes_.keep(node_[after]);
    node.previous[axis] = before;
    mark_stale(after, axis == in_route ? arrival_is_stale : start_is_stale);
    if (axis != on_machine) return;
    const Time setup = setup_after(before, *node.mode);
    if (setup == node.setup) return;
    totals_.work += setup - std::exchange(node.setup, setup);
    doubt_deadline(after);
}

/// Mends the topological order after `operation` has got new neighbours. Within the ranks that are at odds, it and its
/// descendants move behind the others.
void Network::restore_order(OperationId operation) {
    int low = rank_[operation];
    int high = low;
    for_each_predecessor(operation, [&](OperationId before) { high = std::max(high, rank_[before]); });
    const auto lower = [&](OperationId after) { low = after == none ? low : std::min(low, rank_[after]); };
    for (const Axis axis : {on_machine, with_worker}) lower(next(axis, operation));
    for_each_receiver(operation, lower);
    if (low == high) return;
    int rank = low;
    const auto put = [&](OperationId one) {
        if (rank_[one] != rank) {
            old_numbers_.keep(solution_.order[rank]) = one;
            old_numbers_.keep(rank_[one]) = rank;
        }
        ++rank;
    };
    deferred_.assign(1, operation);
    is_deferred_[operation] = 1;
    for (int at = low; at <= high; ++at) {
        const OperationId one = solution_.order[at];
        if (one == operation) continue;
        for_each_predecessor(one, [&](OperationId before) { is_deferred_[one] |= is_deferred_[before]; });
        is_deferred_[one] != 0 ? deferred_.push_back(one) : put(one);
    }
    for (const OperationId one : deferred_) {
        is_deferred_[one] = 0;
        old_numbers_.keep(solution_.order[rank]) = one;
        old_numbers_.keep(rank_[one]) = rank++;
    }
    steps_ += std::int64_t{steps::network_rank} * (high - low);
}

void Network::begin_trial() {
    totals_before_ = totals_;
    old_nodes_.clear();
    old_times_.clear();
    old_deadlines_.clear();
    old_numbers_.clear();
    old_costs_.clear();
}

void Network::reject_trial() {
    steps_ += 2 * static_cast<std::int64_t>(old_times_.size() + old_deadlines_.size());
    totals_ = totals_before_;
    old_nodes_.restore();
    old_times_.restore();
    old_deadlines_.restore();
    old_numbers_.restore();
    old_costs_.restore();
    for (const OperationId operation : stale_times_) stale_[operation] = 0;
    stale_times_.clear();
    stale_deadlines_.clear();
    stale_lines_.clear();
}

OperationId Network::first_until(Axis axis, int line, Time moment) const {
    const Time span = std::clamp<Time>(moment >> hint_shift_, 0, hints_per_line_ - 1);
    OperationId& hint = hints_[axis][static_cast<std::size_t>(line) * hints_per_line_ + span];
    const Time Times::*until = axis == on_machine ? &Times::end : &Times::worker_leaves;
    const bool is_there = hint != none && (axis == on_machine ? machine(hint) : worker(hint)) == line;
    OperationId found = is_there ? hint : last(axis, line);
    for (; found != none && times_[found].*until >= moment; steps_ += steps::walk) found = previous(axis, found);
    found = found == none ? first(axis, line) : next(axis, found);
    for (; found != none && times_[found].*until < moment; steps_ += steps::walk) found = next(axis, found);
    return hint = found;
}

/// A path can only lead on through a successor that starts no later than `to`.
bool Network::may_reach(OperationId from, OperationId to) const {
    if (from == none || rank_[from] > rank_[to]) return false;
    bool may = from == to;
    const auto look_at = [&](OperationId onward) {
        may |= onward != none && rank_[onward] <= rank_[to] && start(onward) <= start(to);
    };
    for (const Axis axis : {on_machine, with_worker}) look_at(next(axis, from));
    for_each_receiver(from, look_at);
    return may;
}

}  // namespace isleplan::memetic::network
