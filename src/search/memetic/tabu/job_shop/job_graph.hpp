#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "model/random.hpp"
#include "search/memetic/tabu/job_shop/job_shop.hpp"

namespace isleplan::memetic {

/// The tuned graph of a classic job shop, where only the sequences on the machines are open. `Graph` is the plain
/// version that it is tested against.
///
/// The nodes of a route lie side by side, so the neighbours of node `v` there are `v - 1` and `v + 1`. A sentinel node
/// stands between two routes, and another closes each machine's sequence into a circle. A sentinel's `end` is the
/// release of the route or the machine behind it, and its `tail` the delivery of the one before it. So no loop needs a
/// branch for the ends of a line.
class JobGraph {
public:
    using NodeId = std::int32_t;
    using Length = JobShop::Length;

    struct Node {
        Length end = 0;   ///< The earliest end.
        Length tail = 0;  ///< The longest path from its start to the makespan.
        Length duration = 0;
        NodeId before = 0;  ///< Its neighbours on the machine.
        NodeId after = 0;

        [[nodiscard]] Length start() const { return end - duration; }
        [[nodiscard]] Length tail_from_end() const { return tail - duration; }
    };

    explicit JobGraph(const JobShop& shop);

    /// The sequences are those of `operations`, which must respect the routes.
    void load(std::span<const OperationId> operations);
    /// The order is by the middle of the time in which each operation may run. It says more about where an operation
    /// belongs than its earliest start does, which helps crossover.
    [[nodiscard]] std::vector<OperationId> operations() const;

    /// A topological order of the nodes, which is all that `restore` needs to bring back the present sequences.
    [[nodiscard]] const std::vector<NodeId>& order() const { return order_; }
    void restore(const std::vector<NodeId>& order);

    /// Whether `move_behind` surely makes no cycle. `target` must come after `moved` on one machine.
    [[nodiscard]] bool can_move_behind(NodeId moved, NodeId target) const {
        const Node& next = nodes_[moved + 1];
        return moved + 1 != target && (is_sentinel(moved + 1) || next.tail_from_end() < nodes_[target].tail ||
                                       next.end > nodes_[target].start());
    }
    /// Whether `move_ahead` surely makes no cycle. `target` must come before `moved` on one machine.
    [[nodiscard]] bool can_move_ahead(NodeId moved, NodeId target) const {
        const Node& previous = nodes_[moved - 1];
        return moved - 1 != target && (is_sentinel(moved - 1) || previous.start() < nodes_[target].end ||
                                       previous.tail > nodes_[target].tail_from_end());
    }
    // These move a node right behind or ahead of another and re-time the graph. They return the steps that it took.
    int move_behind(NodeId moved, NodeId target);
    int move_ahead(NodeId moved, NodeId target);

    /// Sorts the order roughly by start. Neighbours in it then seldom wait for each other, and re-timing runs faster.
    void sort_order();

    /// Fills `path` with a random critical path, from its end back to its start.
    void trace_critical_path(Random& random, std::vector<NodeId>& path) const;

    [[nodiscard]] Length makespan() const { return makespan_; }
    [[nodiscard]] const Node& operator[](NodeId node) const { return nodes_[node]; }
    /// Whether `node` is the first on its machine and starts at its release, or is the last and ends at its delivery.
    [[nodiscard]] bool opens_machine(NodeId node) const {
        return is_sentinel(nodes_[node].before) && nodes_[nodes_[node].before].end == nodes_[node].start();
    }
    [[nodiscard]] bool closes_machine(NodeId node) const {
        return is_sentinel(nodes_[node].after) && nodes_[nodes_[node].after].tail == nodes_[node].tail_from_end();
    }
    [[nodiscard]] int node_count() const { return static_cast<int>(nodes_.size()); }
    [[nodiscard]] MachineId machine(NodeId node) const { return machine_[node]; }
    [[nodiscard]] bool is_sentinel(NodeId node) const { return operation_[node] == none; }
    [[nodiscard]] OperationId operation(NodeId node) const { return operation_[node]; }

private:
    NodeId add_node(Node node, JobShop::Step step = {});
    template <typename Visit>
    void for_each_exit(Visit visit) const;
    void relink(NodeId moved, NodeId before, NodeId after);
    template <int direction>
    int reorder_and_retime(NodeId moved, NodeId target);
    void retime(int heads_from, int tails_from);

    std::vector<Node> nodes_;
    std::vector<OperationId> operation_;  ///< By node; `none` for a sentinel.
    std::vector<NodeId> node_of_;         ///< By operation.
    std::vector<MachineId> machine_;      ///< By node.
    NodeId first_machine_ = 0;            ///< The machines' sentinels are the last nodes, from this one on.
    std::vector<NodeId> delivered_;       ///< The last nodes of the routes that have a delivery.

    std::vector<NodeId> order_;
    std::vector<int> rank_;  ///< By node, its place in `order_`.
    Length makespan_ = 0;

    // Scratch space.
    std::vector<std::uint8_t> is_dragged_;
    std::vector<NodeId> dragged_;
    std::vector<int> bucket_ends_;
};

}  // namespace isleplan::memetic
