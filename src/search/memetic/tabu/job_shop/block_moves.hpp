// The N7 neighbourhood of a job shop. Each move is scored by the longest path through the operations that change
// places, from the heads and tails of all others (Balas and Vazacopoulos). The scores of one kind of move share their
// sums, so a block of b operations takes O(b) steps, not O(b^2).
#pragma once

#include <algorithm>
#include <span>

#include "search/memetic/tabu/job_shop/job_graph.hpp"

namespace isleplan::memetic {

/// A stretch of a critical path on one machine, as seen from one of its ends. With `direction` +1 the nodes count up in
/// time, and with -1 time is mirrored, so that heads and tails change roles. One piece of code then serves both ends.
template <int direction>
class Block {
public:
    using NodeId = JobGraph::NodeId;
    using Length = JobGraph::Length;

    /// `nodes` is a part of a critical path, which runs back in time.
    Block(const JobGraph& graph, std::span<const NodeId> nodes)
        : graph_(graph),
          first_(direction > 0 ? &nodes.back() : &nodes.front()),
          last_(static_cast<int>(nodes.size()) - 1) {}

    [[nodiscard]] int last() const { return last_; }
    [[nodiscard]] NodeId operator[](int at) const { return first_[-direction * at]; }

    [[nodiscard]] bool can_move(int from, int to) const {
        return direction > 0 ? graph_.can_move_behind((*this)[from], (*this)[to])
                             : graph_.can_move_ahead((*this)[from], (*this)[to]);
    }

    /// Calls `offer(from, to, path)` for each move of an operation to behind the last one.
    template <typename Offer>
    [[gnu::always_inline]] void offer_moves_to_end(Offer offer) const {
        const Length beyond = machine_tail((*this)[last_]);
        // These describe the operations that the moved one passes. A path enters them at the first or along a route,
        // and leaves them along a route or through the moved one.
        Length first_to_route = 0;
        Length first_to_moved = 0;
        Length route_to_route = 0;
        Length route_to_moved = 0;
        for (int from = last_ - 1; from >= 0; --from) {
            const NodeId passed = (*this)[from + 1];
            first_to_route = std::max(first_to_route, route_tail(passed)) + graph_[passed].duration;
            first_to_moved += graph_[passed].duration;
            route_to_route = std::max(route_to_route, route_head(passed) + first_to_route);
            route_to_moved = std::max(route_to_moved, route_head(passed) + first_to_moved);

            const NodeId moved = (*this)[from];
            const Length free = machine_head(moved);
            const Length start = std::max({free + first_to_moved, route_to_moved, route_head(moved)});
            const Length through = start + graph_[moved].duration + std::max(route_tail(moved), beyond);
            offer(from, last_, std::max({free + first_to_route, route_to_route, through}));
        }
    }

    /// Calls `offer(0, to, path)` for each move of the first operation to behind an inner one, from `nearest` on.
    template <typename Offer>
    [[gnu::always_inline]] void offer_moves_of_first(int nearest, Offer offer) const {
        const NodeId moved = (*this)[0];
        Length free = machine_head(moved);
        Length through_passed = 0;
        for (int to = 1; to < last_; ++to) {
            const NodeId passed = (*this)[to];
            free = std::max(free, route_head(passed)) + graph_[passed].duration;
            through_passed = std::max(through_passed, free + route_tail(passed));
            const Length end = std::max(free, route_head(moved)) + graph_[moved].duration;
            if (to >= nearest)
                offer(0, to, std::max(through_passed, end + std::max(route_tail(moved), machine_tail(passed))));
        }
    }

private:
    [[nodiscard]] Length head_from(NodeId node) const { return direction > 0 ? graph_[node].end : graph_[node].tail; }
    [[nodiscard]] Length tail_into(NodeId node) const { return direction > 0 ? graph_[node].tail : graph_[node].end; }
    [[nodiscard]] Length route_head(NodeId node) const { return head_from(node - direction); }
    [[nodiscard]] Length route_tail(NodeId node) const { return tail_into(node + direction); }
    [[nodiscard]] Length machine_head(NodeId node) const {
        return head_from(direction > 0 ? graph_[node].before : graph_[node].after);
    }
    [[nodiscard]] Length machine_tail(NodeId node) const {
        return tail_into(direction > 0 ? graph_[node].after : graph_[node].before);
    }

    const JobGraph& graph_;
    const NodeId* first_;
    int last_;
};

}  // namespace isleplan::memetic
