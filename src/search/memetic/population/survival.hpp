#pragma once

#include <span>
#include <vector>

#include "search/island.hpp"

namespace isleplan::memetic {

/// The distance between two individuals is the number of operations that differ in their machine or in whom they
/// follow there. This is the mean distance from the best of `population` to the others, as a share of all operations.
[[nodiscard]] double diversity(std::span<const Individual> population, int machine_count);

struct Survival {
    int count = 1;
    int elite = 1;    ///< So many of the best survive however close they are.
    int spacing = 1;  ///< The distance that the others should keep from every better survivor.
};

/// Takes the best candidates that keep their distance and then, while there is room, the most distant of the rest.
/// Of equals the earlier one is taken.
[[nodiscard]] std::vector<Individual> survivors(std::vector<Individual> candidates, Survival rule, int machine_count);

}  // namespace isleplan::memetic
