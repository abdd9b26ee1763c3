#pragma once

#include "search/memetic/anneal/ruin.hpp"

namespace isleplan::memetic {

/// The first and the last temperature. The costs say what their unit is.
struct Cooling {
    double first = 0;
    double last = 0;

    /// The temperature falls evenly, and drops at the end so that the solution settles into the nearest optimum.
    [[nodiscard]] double at(double share_spent) const {
        return share_spent > 0.95 ? last / 4 : first + (last - first) * share_spent;
    }
};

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
/// that it met in `graph`. It accepts no score above `worst`.
void anneal(Graph& graph, Costs& costs, const RuinMix& ruins, Cooling cooling, Random& random, Effort& effort,
            Score worst = worst_score);

}  // namespace isleplan::memetic
