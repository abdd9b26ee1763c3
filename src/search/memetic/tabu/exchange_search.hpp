#pragma once

#include "model/random.hpp"
#include "search/memetic/effort.hpp"
#include "search/memetic/graph/graph.hpp"

namespace isleplan::memetic {

/// A search on two levels: parts are exchanged between plants, and a short tabu search then sequences the plants anew.
/// An exchange is judged only after that, since the schedule that it leaves says little. It spends about `steps` and
/// leaves the best solution that it met in `graph`. The timing must not vary.
void exchange_search(Graph& graph, Time best_makespan, double idle_share, double steps, Random& random, Effort& effort);

}  // namespace isleplan::memetic
