#pragma once

#include "model/random.hpp"
#include "search/memetic/effort.hpp"
#include "search/memetic/graph/graph.hpp"

namespace isleplan::memetic {

/// A move's score is its longest path times this, plus the work that it adds times `work_weight`.
inline constexpr int path_weight = 16;

/// Tabu search on a critical path: each turn moves one of its operations along its machine, along its route or to
/// another machine. Leaves the best solution that it met in `graph`.
void tabu_search(Graph& graph, int work_weight, const Tuning& tuning, Random& random, Effort& effort);

}  // namespace isleplan::memetic
