#pragma once

#include "model/random.hpp"
#include "search/memetic/effort.hpp"
#include "search/memetic/graph/graph.hpp"

namespace isleplan::memetic {

/// The first and the last temperature. Their unit is the work plus the makespan, divided by the number of operations.
struct Cooling {
    double first = 0;
    double last = 0;
};

/// Simulated annealing by ruin and repair, over routes, machines and sequences at once. Leaves the best solution that
/// it met in `graph`.
void anneal(Graph& graph, Cooling cooling, const Tuning& tuning, Random& random, Effort& effort);

}  // namespace isleplan::memetic
