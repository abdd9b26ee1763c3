#pragma once

#include "model/random.hpp"
#include "search/memetic/effort.hpp"
#include "search/memetic/graph/graph.hpp"

namespace isleplan::memetic {

/// Tabu search on a critical path: each turn moves one of its operations along its machine, along its route or to
/// another machine. A move is also charged for the work that it adds, the more the lower the machines' `idle_share`,
/// which is above 0. Leaves the best solution that it met in `graph`.
void tabu_search(Graph& graph, double idle_share, Random& random, Effort& effort);

}  // namespace isleplan::memetic
