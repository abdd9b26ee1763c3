#pragma once

#include <utility>

#include "search/memetic/effort.hpp"
#include "search/memetic/problem/solution.hpp"

namespace isleplan::memetic {

/// The best solution that a graph or a network has held: the one of least score, and then of least work. A copy costs
/// as much as many moves of a large shop, so copies are spaced out to take a bounded share of the effort, and a best
/// that lasts only a moment between two of them is missed.
class BestSolution {
public:
    BestSolution(const auto& graph, Score score, Effort& effort) : effort_(effort) { keep(graph, score); }

    void consider(const auto& graph, Score score) {
        if (is_better(graph, score) && effort_.spent() >= next_copy_) keep(graph, score);
    }
    [[nodiscard]] Score score() const { return score_; }

    /// Puts the best solution into `graph`, whose own has `score`.
    void restore(auto& graph, Score score) const {
        if (!is_better(graph, score)) graph.load(solution_);
    }

private:
    [[nodiscard]] bool is_better(const auto& graph, Score score) const {
        return std::pair(score, graph.work()) < std::pair(score_, work_);
    }

    void keep(const auto& graph, Score score) {
        solution_ = graph.unsorted_solution();
        score_ = score;
        work_ = graph.work();
        const std::int64_t steps = std::ssize(solution_.order) / steps::operations_copied_in_one;
        effort_.spend(steps);
        next_copy_ = effort_.spent() + steps::copy_spacing * steps;
    }

    Effort& effort_;
    Solution solution_;
    Score score_;
    Time work_ = 0;
    std::int64_t next_copy_ = 0;
};

}  // namespace isleplan::memetic
