#pragma once

#include "search/memetic/anneal/cooling.hpp"
#include "search/memetic/anneal/ruin.hpp"

namespace isleplan::memetic {

struct Annealing {
    RuinMix ruins{};
    double least_heat = 0;  ///< A cooling starts between these two temperatures.
    double most_heat = 0;
    double last_heat = 0;

    /// Most coolings are mild, so as to keep what the parents gave, and a few are hot.
    [[nodiscard]] Cooling draw_cooling(Random& random) const {
        const double draw = random.share();
        return {least_heat + (most_heat - least_heat) * draw * draw, last_heat};
    }
};

/// Simulated annealing by ruin and repair, over plans, routes, machines and sequences at once. Leaves the best solution
/// that it met in `graph`, or the last one if the cooling goes on. It accepts no score above `worst`.
void anneal(Graph& graph, Costs& costs, const RuinMix& ruins, Cooling cooling, Random& random, Effort& effort,
            Score worst = worst_score);

}  // namespace isleplan::memetic
