#include "search/memetic/tabu/job_shop/job_graph.hpp"

#include <algorithm>
#include <bit>
#include <numeric>
#include <utility>

namespace isleplan::memetic {

JobGraph::JobGraph(const JobShop& shop)
    : node_of_(shop.operation_count), order_(shop.step_count()), dragged_(order_.size() + 1) {
    nodes_.reserve(order_.size() + shop.routes.size() + 1 + shop.machines.size());
    add_node({});
    for (const JobShop::Route& route : shop.routes) {
        nodes_.back().end = route.ends.release;
        for (const JobShop::Step& step : route.steps)
            node_of_[step.operation] = add_node({.duration = step.duration}, step);
        const NodeId sentinel = add_node({.tail = route.ends.delivery});
        if (route.ends.delivery > 0) delivered_.push_back(sentinel - 1);
    }
    first_machine_ = static_cast<NodeId>(nodes_.size());
    for (const auto [release, delivery] : shop.machines) add_node({.end = release, .tail = delivery});
    rank_.resize(nodes_.size());
    is_dragged_.resize(nodes_.size());
}

JobGraph::NodeId JobGraph::add_node(Node node, JobShop::Step step) {
    nodes_.push_back(node);
    operation_.push_back(step.operation);
    machine_.push_back(step.machine);
    return static_cast<NodeId>(nodes_.size()) - 1;
}

/// Calls `visit(node, length)` for each way in which a path can end.
template <typename Visit>
void JobGraph::for_each_exit(Visit visit) const {
    for (NodeId sentinel = first_machine_; sentinel < std::ssize(nodes_); ++sentinel) {
        const NodeId last = nodes_[sentinel].before;
        if (last != sentinel) visit(last, nodes_[last].end + nodes_[sentinel].tail);
    }
    for (const NodeId last : delivered_) visit(last, nodes_[last].end + nodes_[last + 1].tail);
}

void JobGraph::load(std::span<const OperationId> operations) {
    std::ranges::transform(operations, order_.begin(), [&](OperationId operation) { return node_of_[operation]; });
    restore(order_);
}

void JobGraph::restore(const std::vector<NodeId>& order) {
    order_ = order;
    for (NodeId sentinel = first_machine_; sentinel < std::ssize(nodes_); ++sentinel) {
        nodes_[sentinel].before = nodes_[sentinel].after = sentinel;
    }
    int rank = 0;
    for (const NodeId node : order_) {
        const NodeId sentinel = first_machine_ + machine_[node];
        const NodeId last = std::exchange(nodes_[sentinel].before, node);
        nodes_[last].after = node;
        nodes_[node].before = last;
        nodes_[node].after = sentinel;
        rank_[node] = rank++;
    }
    retime(0, rank - 1);
}

std::vector<OperationId> JobGraph::operations() const {
    std::vector<NodeId> order = order_;
    std::ranges::stable_sort(order, {}, [&](NodeId node) { return nodes_[node].end - nodes_[node].tail; });
    for (NodeId& node : order) node = operation_[node];
    return order;
}

int JobGraph::move_behind(NodeId moved, NodeId target) {
    relink(moved, target, nodes_[target].after);
    return reorder_and_retime<+1>(moved, target);
}

int JobGraph::move_ahead(NodeId moved, NodeId target) {
    relink(moved, nodes_[target].before, target);
    return reorder_and_retime<-1>(moved, target);
}

void JobGraph::relink(NodeId moved, NodeId before, NodeId after) {
    Node& node = nodes_[moved];
    nodes_[node.before].after = node.after;
    nodes_[node.after].before = node.before;
    node.before = before;
    node.after = after;
    nodes_[before].after = moved;
    nodes_[after].before = moved;
}

/// Between the two nodes in the order, `moved` drags along all that must stay on its far side, and they all go past
/// `target`. Each node is written to both lists and counted in one, since a branch could not be predicted.
template <int direction>
int JobGraph::reorder_and_retime(NodeId moved, NodeId target) {
    const int from = rank_[moved];
    const int to = rank_[target];
    const Node* const nodes = nodes_.data();
    NodeId* const order = order_.data();
    NodeId* const dragged = dragged_.data();
    std::uint8_t* const is_dragged = is_dragged_.data();
    int* const rank = rank_.data();

    int place = from;
    int count = 0;
    dragged[count++] = moved;
    is_dragged[moved] = 1;
    for (int at = from + direction; at != to + direction; at += direction) {
        const NodeId node = order[at];
        const int goes =
            is_dragged[node - direction] | is_dragged[direction > 0 ? nodes[node].before : nodes[node].after];
        is_dragged[node] = static_cast<std::uint8_t>(goes);
        dragged[count] = order[place] = node;
        rank[node] = place;
        count += goes;
        place += direction * (1 - goes);
    }
    for (int at = 0; at < count; ++at, place += direction) {
        is_dragged[dragged[at]] = 0;
        order[place] = dragged[at];
        rank[dragged[at]] = place;
    }
    retime(std::min(from, to), std::max(from, to));
    return static_cast<int>(order_.size()) + 3 * std::abs(to - from);
}

/// Recomputes the ends from one rank on, and the tails from another rank back.
void JobGraph::retime(int heads_from, int tails_from) {
    Node* const nodes = nodes_.data();
    for (const NodeId id : std::span(order_).subspan(heads_from)) {
        Node* const node = nodes + id;
        node->end = std::max(node[-1].end, nodes[node->before].end) + node->duration;
    }
    for (const NodeId* id = order_.data() + tails_from + 1; id-- != order_.data();) {
        Node* const node = nodes + *id;
        node->tail = std::max(node[1].tail, nodes[node->after].tail) + node->duration;
    }
    Length makespan = 0;
    for_each_exit([&](NodeId /*last*/, Length length) { makespan = std::max(makespan, length); });
    makespan_ = makespan;
}

void JobGraph::sort_order() {
    Length first = makespan_;
    Length last = 0;
    for (const NodeId node : order_) {
        first = std::min(first, nodes_[node].start());
        last = std::max(last, nodes_[node].start());
    }
    const int shift = static_cast<int>(std::bit_width(static_cast<std::size_t>(last - first) / order_.size()));
    const auto bucket = [&](NodeId node) { return (nodes_[node].start() - first) >> shift; };
    bucket_ends_.assign(((last - first) >> shift) + 2, 0);
    for (const NodeId node : order_) ++bucket_ends_[bucket(node) + 1];
    std::partial_sum(bucket_ends_.begin(), bucket_ends_.end(), bucket_ends_.begin());
    for (const NodeId node : order_) dragged_[rank_[node] = bucket_ends_[bucket(node)]++] = node;
    std::copy_n(dragged_.begin(), order_.size(), order_.begin());
}

void JobGraph::trace_critical_path(Random& random, std::vector<NodeId>& path) const {
    NodeId node = 0;
    int ties = 0;
    for_each_exit([&](NodeId last, Length length) {
        if (length == makespan_ && random.below(++ties) == 0) node = last;
    });
    path.clear();
    for (std::uint64_t coins = random.next(); !is_sentinel(node); coins = std::rotr(coins, 1)) {
        path.push_back(node);
        const NodeId before = nodes_[node].before;
        node = nodes_[node - 1].end + static_cast<Length>(coins & 1U) > nodes_[before].end ? node - 1 : before;
    }
}

}  // namespace isleplan::memetic
