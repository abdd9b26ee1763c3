#pragma once

#include "search/memetic/objective/costs.hpp"

namespace isleplan::memetic {

/// A solution costs its work plus its weighted makespan. The unit of temperature is the work plus the makespan, divided
/// by the number of operations.
class MakespanCosts final : public Costs {
public:
    MakespanCosts(const Graph& graph, const Tuning& tuning, Random& random, Effort& effort)
        : graph_(graph), tuning_(tuning), random_(random), effort_(effort) {}

    Acceptance begin_turn(double heat, double share_spent) override;
    [[nodiscard]] Score score() const override { return makespan_score(graph_.makespan()); }
    [[nodiscard]] Cost cost() const override;
    [[nodiscard]] Cost cost_of_work(Time work) const override { return static_cast<Cost>(work); }
    [[nodiscard]] Insertion cheapest(std::span<const Removal> to_place, std::span<const Gap> route_gaps,
                                     Cost room) override;

private:
    const Graph& graph_;
    const Tuning& tuning_;
    Random& random_;
    Effort& effort_;
    double makespan_weight_ = 1;
};

}  // namespace isleplan::memetic
