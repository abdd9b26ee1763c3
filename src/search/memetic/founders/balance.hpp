#pragma once

#include <vector>

#include "model/random.hpp"
#include "search/memetic/problem/problem.hpp"

namespace isleplan::memetic {

/// A machine for each operation that is done, such that the loads are level and low. It ignores routes and setups.
[[nodiscard]] std::vector<MachineId> balanced_machines(const Problem& problem, const Skipped& skipped, Random& random);

}  // namespace isleplan::memetic
