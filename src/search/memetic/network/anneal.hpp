#pragma once

#include "search/memetic/anneal/anneal.hpp"
#include "search/memetic/network/objective/costs.hpp"

namespace isleplan::memetic::network {

/// The annealing of anneal/anneal.hpp, on a network. It also chooses the workers and their sequences.
void anneal(Network& network, Costs& costs, const RuinMix& ruins, Cooling cooling, Random& random, Effort& effort,
            Score worst = worst_score);

}  // namespace isleplan::memetic::network
