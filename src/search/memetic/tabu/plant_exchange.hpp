#pragma once

#include <vector>

#include "model/random.hpp"
#include "search/memetic/effort.hpp"
#include "search/memetic/problem/solution.hpp"

namespace isleplan::memetic {

/// `solution` after a few parts have changed plants, mostly in pairs. Each keeps its places in the order. It looks for
/// an exchange whose loads leave room for a makespan below `to_beat`, and takes any if it finds none soon.
[[nodiscard]] Solution exchanged_between_plants(const Problem& problem, const Solution& solution, Time to_beat,
                                                Random& random, Effort& effort);

}  // namespace isleplan::memetic
