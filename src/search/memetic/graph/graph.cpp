#include "search/memetic/graph/graph.hpp"

#include <algorithm>
#include <utility>

namespace isleplan::memetic {

Graph::Graph(const Shop& shop, const Tuning& tuning)
    : shop_(&shop),
      most_ripple_visits_(static_cast<int>(shop.operation_count() * tuning.widest_ripple)),
      longest_ripple_pause_(tuning.longest_ripple_pause),
      head_(shop.operation_count()),
      tail_(shop.operation_count()),
      node_(shop.operation_count()),
      load_(shop.machine_count()),
      rank_(shop.operation_count(), -1),
      is_deferred_(shop.operation_count()) {}

void Graph::load(const Solution& solution) {
    first_[on_machine].assign(shop_->machine_count(), none);
    first_[in_route].assign(shop_->instance().parts.size(), none);
    last_.assign(shop_->machine_count(), none);
    for (MachineId machine = 0; machine < shop_->machine_count(); ++machine) {
        load_[machine] = shop_->available_from(machine);
    }
    work_ = 0;
    solution_ = solution;
    std::vector<OperationId> last_of_part = first_[in_route];
    int rank = 0;
    for (const OperationId operation : solution_.order) {
        const MachineId machine = solution.machine[operation];
        rank_[operation] = rank++;
        head_.clear_arcs(operation);
        tail_.clear_arcs(operation);
        link({&shop_->mode(operation, machine),
              {last_[machine], std::exchange(last_of_part[shop_->part(operation)], operation)}});
    }
    refresh();
}

Solution Graph::solution() const {
    Solution solution = solution_;
    std::ranges::stable_sort(solution.order, {}, [&](OperationId operation) { return head_[operation]; });
    return solution;
}

Slot Graph::remove(OperationId operation) {
    const Slot slot{node_[operation].mode, head_.arcs(operation).other};
    const MachineId machine = slot.mode->machine;
    add_load(machine, -slot.mode->duration - std::exchange(node_[operation].setup, 0));
    // The route is joined first, because joining the machine may rewrite the route arc of the next operation there.
    join(in_route, shop_->part(operation), slot.after[in_route], next(in_route, operation));
    join(on_machine, machine, slot.after[on_machine], next(on_machine, operation));
    head_.clear_arcs(operation);
    tail_.clear_arcs(operation);
    return slot;
}

void Graph::insert(const Slot& slot) {
    const OperationId operation = slot.mode->operation;
    rank_between(operation, slot.after,
                 {follower(on_machine, slot.mode->machine, slot.after[on_machine]),
                  follower(in_route, shop_->part(operation), slot.after[in_route])});
    link(slot);
}

void Graph::refresh() {
    if (ripple_pause_left_ > 0) {
        --ripple_pause_left_;
    } else {
        try_ripples();
    }
    if (!head_.is_fresh() || !tail_.is_fresh()) sweep();
    Time makespan = 0;
    for (const OperationId last : last_)
        makespan = std::max(makespan, head_[last] + tail_.arcs(last).length[on_machine]);
    makespan_ = makespan;
    steps_ += shop_->machine_count();
}

/// Where most changes reach far, as in a job shop, ripples only waste time: each failure in a row doubles the pause.
void Graph::try_ripples() {
    const std::int64_t visits = head_.ripple(tail_, most_ripple_visits_) + tail_.ripple(head_, most_ripple_visits_);
    steps_ += 3 * visits;
    ripple_pause_ = head_.is_fresh() && tail_.is_fresh() ? 0 : std::min(2 * ripple_pause_ + 1, longest_ripple_pause_);
    ripple_pause_left_ = ripple_pause_;
}

void Graph::sweep() {
    const std::span<const OperationId> order = solution_.order;
    int heads_from = shop_->operation_count();
    for (const OperationId suspect : head_.suspects()) heads_from = std::min(heads_from, rank_[suspect]);
    int tails_until = 0;
    for (const OperationId suspect : tail_.suspects()) tails_until = std::max(tails_until, rank_[suspect] + 1);
    head_.sweep(order.begin() + heads_from, order.end());
    tail_.sweep(order.rend() - tails_until, order.rend());
    steps_ += shop_->operation_count() - heads_from + tails_until;
}

inline void Graph::set_arc(Axis axis, OperationId from, OperationId to, Time length) {
    if (from != none) tail_.set_arc(axis, from, to, length);
    if (to != none) head_.set_arc(axis, to, from, length);
}

inline void Graph::add_load(MachineId machine, Time time) {
    load_[machine] += time;
    work_ += time;
}

/// Makes two operations neighbours in a line. Either may be `none`, for an end of the line.
inline void Graph::join(Axis axis, int line, OperationId before, OperationId after) {
    if (before == none) first_[axis][line] = after;
    if (after == none) {
        if (axis == on_machine) last_[line] = before;
        if (before != none) set_arc(axis, before, none, mode(before).duration);
        return;
    }
    Node& node = node_[after];
    if (axis == in_route) {
        node.arrival = arrival_after(before, *node.mode);
        set_arc(in_route, before, after, route_arc(node.arrival, node.setup));
        return;
    }
    const Time setup = setup_after(before, *node.mode);
    add_load(line, setup - std::exchange(node.setup, setup));
    set_arc(on_machine, before, after, machine_arc(before, *node.mode, setup));
    if (const Time length = route_arc(node.arrival, setup); length != head_.arcs(after).length[in_route]) {
        set_arc(in_route, previous(in_route, after), after, length);
    }
}

void Graph::link(const Slot& slot) {
    const OperationId operation = slot.mode->operation;
    node_[operation] = {slot.mode, 0, {}};
    solution_.machine[operation] = slot.mode->machine;
    add_load(slot.mode->machine, slot.mode->duration);
    const auto link_on = [&](Axis axis, int line) {
        const OperationId after = follower(axis, line, slot.after[axis]);
        join(axis, line, slot.after[axis], operation);
        join(axis, line, operation, after);
    };
    link_on(in_route, shop_->part(operation));
    link_on(on_machine, slot.mode->machine);
}

/// Moves `operation`, which has no arcs, behind both of `before` and ahead of both of `after` in the topological order.
void Graph::rank_between(OperationId operation, std::array<OperationId, 2> before, std::array<OperationId, 2> after) {
    const auto rank_or_end = [&](OperationId one) { return one == none ? shop_->operation_count() : rank_[one]; };
    int behind = std::max(rank_[before[0]], rank_[before[1]]);
    int ahead = std::min(rank_or_end(after[0]), rank_or_end(after[1]));
    if (ahead < behind) {
        ahead = defer_descendants(after, ahead, behind);
        behind = ahead - 1;
    }
    if (rank_[operation] < behind) shift(operation, behind);
    if (rank_[operation] > ahead) shift(operation, ahead);
}

/// Among the ranks from `low` to `high`, moves `roots` and their descendants behind the other operations. Returns the
/// rank of the first one that it moved.
int Graph::defer_descendants(std::array<OperationId, 2> roots, int low, int high) {
    int rank = low;
    const auto place = [&](OperationId operation) {
        solution_.order[rank] = operation;
        rank_[operation] = rank++;
    };
    deferred_.clear();
    for (const OperationId operation : std::span(solution_.order).subspan(low, high - low + 1)) {
        if (operation == roots[0] || operation == roots[1] || is_deferred_[previous(on_machine, operation)] != 0 ||
            is_deferred_[previous(in_route, operation)] != 0) {
            is_deferred_[operation] = 1;
            deferred_.push_back(operation);
        } else {
            place(operation);
        }
    }
    const int first_deferred = rank;
    for (const OperationId operation : deferred_) {
        is_deferred_[operation] = 0;
        place(operation);
    }
    steps_ += high - low;
    return first_deferred;
}

void Graph::shift(OperationId operation, int rank) {
    const int from = rank_[operation];
    const int step = rank > from ? 1 : -1;
    for (int place = from; place != rank; place += step) {
        const OperationId moved = solution_.order[place + step];
        solution_.order[place] = moved;
        rank_[moved] = place;
    }
    solution_.order[rank] = operation;
    rank_[operation] = rank;
    steps_ += std::abs(rank - from);
}

}  // namespace isleplan::memetic
