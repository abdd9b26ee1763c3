#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "search/memetic/tabu/job_shop/job_graph.hpp"

namespace isleplan::memetic {

/// A job shop's schedule, cut into stretches of time that can be searched side by side. Each window gets a share of
/// every path's slack, so that whatever the windows gain on their own adds up in the whole schedule.
class Windows {
public:
    /// `graph` must hold the schedule, and outlive the windows. Window 0 has `first_size` operations, and the others
    /// `size` each.
    Windows(const JobGraph& graph, int first_size, int size);

    [[nodiscard]] int count() const { return static_cast<int>(begins_.size()) - 1; }

    /// A window as a shop of its own, whose operations are numbered in their present order. Its makespan is at most
    /// that of the whole.
    [[nodiscard]] JobShop shop_of(int window) const;

    /// The operations in an order of the whole schedule.
    [[nodiscard]] std::vector<OperationId> operations() const;
    /// Gives a window's part of `operations` the `order` that was found for its shop.
    void reorder(int window, std::span<const OperationId> order, std::vector<OperationId>& operations) const;

private:
    using NodeId = JobGraph::NodeId;
    using Length = JobGraph::Length;

    [[nodiscard]] Length handover(NodeId from, NodeId to, int cut) const;
    [[nodiscard]] Length release(NodeId from, NodeId to, int window) const;
    [[nodiscard]] Length delivery(NodeId from, NodeId to, int window) const;

    const JobGraph& graph_;
    std::vector<Length> start_;  ///< By node, its start when every path's slack is spread evenly along it.
    std::vector<NodeId> order_;  ///< By those starts.
    std::vector<int> place_;     ///< By node, its place in that order; -1 for a sentinel.
    std::vector<int> begins_;    ///< The first place of each window, and then the end.
};

}  // namespace isleplan::memetic
