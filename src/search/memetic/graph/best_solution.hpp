#pragma once

#include <utility>

#include "search/memetic/graph/graph.hpp"

namespace isleplan::memetic {

/// The best plan that a graph has held: the one of least makespan, and then of least work.
class BestPlan {
public:
    explicit BestPlan(const Graph& graph) { keep(graph); }

    void consider(const Graph& graph) {
        if (std::pair(graph.makespan(), graph.work()) < std::pair(makespan_, work_)) keep(graph);
    }
    [[nodiscard]] const Plan& plan() const { return plan_; }
    [[nodiscard]] Time makespan() const { return makespan_; }

private:
    void keep(const Graph& graph) {
        plan_ = graph.unsorted_plan();
        makespan_ = graph.makespan();
        work_ = graph.work();
    }

    Plan plan_;
    Time makespan_ = 0;
    Time work_ = 0;
};

}  // namespace isleplan::memetic
