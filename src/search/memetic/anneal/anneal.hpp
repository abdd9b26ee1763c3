#pragma once

#include "search/memetic/anneal/ruin.hpp"
#include "search/memetic/objective/costs.hpp"

namespace isleplan::memetic {

/// The first and the last temperature. The costs say what their unit is.
struct Cooling {
    double first = 0;
    double last = 0;
};

/// The temperature falls evenly, and drops at the end so that the solution settles into the nearest optimum.
[[nodiscard]] double temperature_at(double share_spent, Cooling cooling, const Tuning& tuning);

/// Each kind of ruin, as often as its weight says. A new move needs one line in either or both.
[[nodiscard]] std::vector<RuinKind> makespan_ruins(const Problem& problem, const Tuning& tuning);
[[nodiscard]] std::vector<RuinKind> sum_ruins(const Problem& problem, const Tuning& tuning);

/// Simulated annealing by ruin and repair, over plans, routes, machines and sequences at once. Leaves the best solution
/// that it met in `graph`.
void anneal(Graph& graph, Costs& costs, std::span<const RuinKind> kinds, Cooling cooling, const Tuning& tuning,
            Random& random, Effort& effort);

}  // namespace isleplan::memetic
