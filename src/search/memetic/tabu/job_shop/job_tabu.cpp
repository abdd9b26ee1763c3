#include "search/memetic/tabu/job_shop/job_tabu.hpp"

#include <algorithm>
#include <limits>

namespace isleplan::memetic {
namespace {

constexpr struct {
    double impatience = 2;  ///< How fast the patience falls, for each mean duration that the best is above `to_beat`.
    Tenure tenure{.least = 6, .spread = 8};
    int sorting_interval = 64;  ///< The turns between two sortings of the topological order.
} tuning;

}  // namespace

JobTabuSearch::JobTabuSearch(const JobShop& shop, double mean_duration, Random& random, Effort& effort)
    : random_(random),
      effort_(effort),
      mean_duration_(mean_duration),
      unit_(shop.unit),
      graph_(shop),
      tabu_(shop.operation_count) {}

Time JobTabuSearch::improve(std::vector<OperationId>& order, Time to_beat, double patience) {
    graph_.load(order);
    effort_.spend(steps::job_load * std::ssize(order));
    best_makespan_ = std::numeric_limits<JobGraph::Length>::max();
    double turns_left = 0;
    for (int turn = 0;; ++turn) {
        if (graph_.makespan() < best_makespan_) {
            best_makespan_ = graph_.makespan();
            best_order_ = graph_.order();
            const auto excess = static_cast<double>(std::max<Time>(unit_ * best_makespan_ - to_beat, 0));
            turns_left = patience / (1 + tuning.impatience * excess / mean_duration_);
        }
        if (turn % tuning.sorting_interval == 0) graph_.sort_order();
        if (!effort_.goes_on(unit_ * best_makespan_) || --turns_left < 0 || !take_turn()) break;
    }
    graph_.restore(best_order_);
    order = graph_.operations();
    return unit_ * best_makespan_;
}

/// Makes the best move that is allowed, or a random one if all are tabu. Returns false if the path has no move.
bool JobTabuSearch::take_turn() {
    tabu_.next_turn();
    graph_.trace_critical_path(random_, path_);
    effort_.spend(steps::job_turn + steps::job_path_operation * std::ssize(path_));
    move_ = {};
    least_path_ = std::numeric_limits<JobGraph::Length>::max();
    ties_ = forbidden_ = 0;
    const std::span<const NodeId> path = path_;
    for (std::size_t begin = 0, end = 1; begin < path.size(); begin = end++) {
        while (end < path.size() && path[end] != path[end - 1] - 1) ++end;
        if (end - begin > 1)
            offer_block(path.subspan(begin, end - begin), graph_.opens_machine(path[end - 1]),
                        graph_.closes_machine(path[begin]));
    }
    if (move_.moved == none) return false;
    apply(move_);
    return true;
}

/// Nothing is gained by changing only the operation with which the whole path starts or ends, so those moves are left
/// out. A swap of two neighbours can be seen from both ends of the block, and is offered from one.
void JobTabuSearch::offer_block(std::span<const NodeId> nodes, bool starts_path, bool ends_path) {
    const Block<+1> forward(graph_, nodes);
    const Block<-1> backward(graph_, nodes);
    const auto offer_to = [&](const auto& block) {
        return [&](int from, int to, JobGraph::Length path) {
            if (path <= least_path_) [[unlikely]]
                consider(block, from, to, path);
        };
    };
    if (!ends_path) {
        forward.offer_moves_to_end(offer_to(forward));
        backward.offer_moves_of_first(2, offer_to(backward));
    }
    if (!starts_path) {
        if (ends_path || nodes.size() > 2) backward.offer_moves_to_end(offer_to(backward));
        forward.offer_moves_of_first(2, offer_to(forward));
    }
}

template <int direction>
void JobTabuSearch::consider(const Block<direction>& block, int from, int to, JobGraph::Length path) {
    if (!block.can_move(from, to)) return;
    const Move move{block[from], block[to], direction > 0};
    for (int passed = from + 1; passed <= to && path >= best_makespan_; ++passed) {
        if (!tabu_.forbids(direction > 0 ? Gap{block[passed], move.moved} : Gap{move.moved, block[passed]})) continue;
        if (ties_ == 0 && random_.below(++forbidden_) == 0) move_ = move;
        return;
    }
    ties_ = path < least_path_ ? 1 : ties_ + 1;
    least_path_ = path;
    if (ties_ == 1 || random_.below(ties_) == 0) move_ = move;
}

/// Only the order with the first operation that is passed becomes tabu. Forbidding all of them searches worse.
void JobTabuSearch::apply(const Move& move) {
    const int turns = tuning.tenure.draw(random_);
    if (move.is_forward) {
        tabu_.forbid(Gap{move.moved, graph_[move.moved].after}, turns);
        effort_.spend(graph_.move_behind(move.moved, move.target));
    } else {
        tabu_.forbid(Gap{graph_[move.moved].before, move.moved}, turns);
        effort_.spend(graph_.move_ahead(move.moved, move.target));
    }
    effort_.count_move();
}

}  // namespace isleplan::memetic
