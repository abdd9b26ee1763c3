#pragma once

#include <algorithm>

#include "search/memetic/graph/insertion.hpp"

namespace isleplan::memetic {

/// An operation that slides along one of its lines, a neighbour at a time. At each stop it estimates the longest path
/// through what has changed places, from the heads and tails of all else (Balas and Vazacopoulos). A step is O(1).
/// `setups` says whether the shop has any: most of the arithmetic is for them.
template <Axis axis, bool setups>
class Shift {
public:
    Shift(const Graph& graph, OperationId operation)
        : graph_(graph), operation_(operation), gap_{graph.previous(axis, operation), graph.next(axis, operation)} {}

    /// The operation's present neighbours.
    [[nodiscard]] Gap gap() const { return gap_; }

    [[nodiscard]] Place place() const {
        Place place{&graph_.mode(operation_), {}};
        place.after[axis] = gap_.before;
        place.after[side] = graph_.previous(side, operation_);
        return place;
    }

    [[nodiscard]] Time added_work() const {
        if (axis == in_route || !setups) return 0;
        return graph_.setup_between(gap_.before, operation_) + graph_.setup_between(operation_, gap_.after) -
               graph_.setup(gap_.after) - graph_.setups_saved_without(operation_);
    }

protected:
    static constexpr Axis side = across(axis);

    /// What bounds the start of an operation: the arc from its neighbour, and the head by way of its other line.
    struct Entry {
        Time arc;
        Time side_head;

        [[nodiscard]] Time head(Time neighbour_head) const { return std::max(neighbour_head + arc, side_head); }
    };

    [[gnu::always_inline]] [[nodiscard]] Entry entry(OperationId before, OperationId operation) const {
        const Mode& mode = graph_.mode(operation);
        if constexpr (axis == in_route) {
            return {graph_.route_arc(graph_.arrival_after(before, mode), graph_.setup(operation)),
                    graph_.head_via(side, operation)};
        } else if constexpr (setups) {
            const Time setup = graph_.setup_after(before, mode);
            return {graph_.machine_arc(before, mode, setup),
                    graph_.head(graph_.previous(side, operation)) + graph_.route_arc(graph_.arrival(operation), setup)};
        } else {
            return {graph_.machine_arc(before, mode, 0), graph_.head_via(side, operation)};
        }
    }

    [[nodiscard]] bool must_stay_in_order(OperationId earlier, OperationId later) const {
        return axis == in_route && graph_.problem().must_precede(earlier, later);
    }

    const Graph& graph_;
    OperationId operation_;
    Gap gap_;
    Time through_passed_ = 0;  ///< The longest path that uses a passed operation's other line.
};

template <Axis axis, bool setups>
class ShiftLater : public Shift<axis, setups> {
    using Base = Shift<axis, setups>;
    using Base::gap_, Base::graph_, Base::operation_, Base::side, Base::through_passed_;

public:
    ShiftLater(const Graph& graph, OperationId operation) : Base(graph, operation), head_(graph.head(gap_.before)) {}

    /// Passes the next operation, which must exist, unless that might make a cycle or break a precedence.
    [[gnu::always_inline]] bool step() {
        const OperationId passed = gap_.after;
        if (graph_.may_reach(graph_.next(side, operation_), passed)) return false;
        if (this->must_stay_in_order(operation_, passed)) return false;
        head_ = this->entry(gap_.before, passed).head(head_);
        through_passed_ = std::max(through_passed_, head_ + graph_.tail_via(side, passed));
        gap_ = {passed, graph_.next(axis, passed)};
        return true;
    }

    /// The two operations that the last step put in a new order, in that order.
    [[nodiscard]] Gap reversed() const { return {gap_.before, operation_}; }

    [[gnu::always_inline]] [[nodiscard]] Time path() const {
        const Time head = this->entry(gap_.before, operation_).head(head_);
        Time onward = head + graph_.mode(operation_).duration;
        if (gap_.after != none) {
            const auto entry = this->entry(operation_, gap_.after);
            onward = (setups ? entry.head(head) : head + entry.arc) + graph_.tail(gap_.after);
        }
        return std::max({through_passed_, head + graph_.tail_via(side, operation_), onward});
    }

private:
    Time head_;  ///< The new head of the operation before the gap.
};

template <Axis axis, bool setups>
class ShiftEarlier : public Shift<axis, setups> {
    using Base = Shift<axis, setups>;
    using Base::gap_, Base::graph_, Base::operation_, Base::side, Base::through_passed_;

public:
    ShiftEarlier(const Graph& graph, OperationId operation) : Base(graph, operation), tail_(graph.tail(gap_.after)) {}

    /// Passes the previous operation, which must exist, unless that might make a cycle or break a precedence.
    [[gnu::always_inline]] bool step() {
        const OperationId passed = gap_.before;
        if (graph_.may_reach(passed, graph_.previous(side, operation_))) return false;
        if (this->must_stay_in_order(passed, operation_)) return false;
        Time onward = graph_.mode(passed).duration;
        if (gap_.after != none) {
            const auto entry = this->entry(passed, gap_.after);
            // Only a new setup changes the way into an operation that has kept its place.
            if (setups || gap_.after != graph_.next(axis, operation_)) {
                through_passed_ = std::max(through_passed_, entry.side_head + tail_);
            }
            onward = entry.arc + tail_;
        }
        tail_ = std::max(onward, graph_.tail_via(side, passed));
        gap_ = {graph_.previous(axis, passed), passed};
        return true;
    }

    /// The two operations that the last step put in a new order, in that order.
    [[nodiscard]] Gap reversed() const { return {operation_, gap_.after}; }

    [[gnu::always_inline]] [[nodiscard]] Time path() const {
        const Time head = this->entry(gap_.before, operation_).head(graph_.head(gap_.before));
        const Time onward = this->entry(operation_, gap_.after).head(head) + tail_;
        return std::max({through_passed_, head + graph_.tail_via(side, operation_), onward});
    }

private:
    Time tail_;  ///< The new tail of the operation after the gap.
};

}  // namespace isleplan::memetic
