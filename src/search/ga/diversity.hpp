#pragma once

#include <span>

#include "search/island.hpp"

namespace isleplan::ga {

/// The variance of an operation's priority over the population, averaged over the operations, as a share of that among
/// all permutations: 0 for copies, and about 1 for random individuals.
[[nodiscard]] double priority_diversity(std::span<const Individual> population);

}  // namespace isleplan::ga
