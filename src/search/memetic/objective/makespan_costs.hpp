#pragma once

#include <vector>

#include "search/memetic/graph/critical_path.hpp"
#include "search/memetic/objective/costs.hpp"

namespace isleplan::memetic {

/// A solution costs its work plus its weighted makespan. The unit of temperature is the work plus the makespan, divided
/// by the number of operations.
class MakespanCosts final : public Costs {
public:
    /// The more the machines idle, the more the makespan weighs from the start.
    MakespanCosts(const Graph& graph, double idle_share, Random& random, Effort& effort);

    Acceptance begin_turn(double heat, double share_spent) override;
    [[nodiscard]] Score score() const override { return {0, graph_.makespan()}; }
    [[nodiscard]] Cost cost() const override;
    [[nodiscard]] Cost cost_of_work(Time work) const override { return static_cast<Cost>(work); }
    [[nodiscard]] OperationId any_critical(OperationId drawn) override;
    [[nodiscard]] Insertion cheapest(const Return& wanted) override;

private:
    const Graph& graph_;
    Random& random_;
    Effort& effort_;
    double first_weight_;
    double makespan_weight_ = 1;
    std::vector<PathStep> path_;
};

}  // namespace isleplan::memetic
