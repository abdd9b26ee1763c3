#pragma once

#include <vector>

#include "search/memetic/effort.hpp"
#include "search/memetic/tabu/job_shop/block_moves.hpp"
#include "search/memetic/tabu/tabu_list.hpp"

namespace isleplan::memetic {

/// The tuned tabu search for classic job shops.
class JobTabuSearch {
public:
    JobTabuSearch(const JobShop& shop, double mean_duration, Random& random, Effort& effort);

    /// Improves the `order` of the operations in place and returns its makespan, in ticks as `to_beat` is. It gives up
    /// after `patience` turns without a new best, and the sooner the further that best is above `to_beat`.
    Time improve(std::vector<OperationId>& order, Time to_beat, double patience);

private:
    using NodeId = JobGraph::NodeId;

    struct Move {
        NodeId moved = none;
        NodeId target = none;  ///< The last node that it passes.
        bool is_forward = false;
    };

    bool take_turn();
    void offer_block(std::span<const NodeId> nodes, bool starts_path, bool ends_path);
    template <int direction>
    void consider(const Block<direction>& block, int from, int to, JobGraph::Length path);
    void apply(const Move& move);

    Random& random_;
    Effort& effort_;
    double mean_duration_;
    Time unit_;
    JobGraph graph_;
    TabuList tabu_;
    std::vector<NodeId> path_;
    std::vector<NodeId> best_order_;
    JobGraph::Length best_makespan_ = 0;

    // The state of one turn.
    Move move_;
    JobGraph::Length least_path_ = 0;  ///< The score of `move_`, unless that is tabu.
    int ties_ = 0;
    int forbidden_ = 0;
};

}  // namespace isleplan::memetic
