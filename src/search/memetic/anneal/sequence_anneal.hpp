#pragma once

#include <vector>

#include "search/memetic/anneal/anneal.hpp"

namespace isleplan::memetic {

/// With these features alone a solution is just a sequence: there is one machine, and each part has one operation.
inline constexpr Features sequence_features{Feature::setups,        Feature::initial_families, Feature::releases,
                                            Feature::busy_machines, Feature::due_dates,        Feature::decimal_times,
                                            Feature::weighted_sum};

/// Anneals the `order` of such a shop for the least sum, and returns its score. Two neighbouring strings change places
/// in each move. That takes a pass over an array here, where the graph would link every operation anew.
Score anneal_sequence(const Problem& problem, std::vector<OperationId>& order, Cooling cooling, Random& random,
                      Effort& effort);

}  // namespace isleplan::memetic
