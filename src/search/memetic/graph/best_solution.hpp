#pragma once

#include <utility>

#include "search/memetic/graph/graph.hpp"

namespace isleplan::memetic {

/// The best solution that a graph has held: the one of least makespan, and then of least work.
class BestSolution {
public:
    explicit BestSolution(const Graph& graph) { keep(graph); }

    void consider(const Graph& graph) {
        if (std::pair(graph.makespan(), graph.work()) < std::pair(makespan_, work_)) keep(graph);
    }
    [[nodiscard]] const Solution& solution() const { return solution_; }
    [[nodiscard]] Time makespan() const { return makespan_; }

private:
    void keep(const Graph& graph) {
        solution_ = graph.unsorted_solution();
        makespan_ = graph.makespan();
        work_ = graph.work();
    }

    Solution solution_;
    Time makespan_ = 0;
    Time work_ = 0;
};

}  // namespace isleplan::memetic
