#pragma once

#include "isleplan/model/random.hpp"
#include "search/memetic/effort.hpp"
#include "search/memetic/graph.hpp"

namespace isleplan::memetic {

/// Tabu search on a critical path: each turn moves one of its operations along its machine, along its route or to
/// another machine. Leaves the best plan that it met in `graph`.
void tabu_search(Graph& graph, Random& random, Effort& effort);

}  // namespace isleplan::memetic
