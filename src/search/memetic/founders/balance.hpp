#pragma once

#include <vector>

#include "model/random.hpp"
#include "search/memetic/problem/problem.hpp"
#include "search/search.hpp"

namespace isleplan::memetic {

/// What is sent to a machine or a plant as one.
enum class Grain { operations, parts };

/// A machine for each operation that is done, such that the loads are level and low. It ignores transport and setups.
/// With the grain of parts, each part stays in one plant for all that this plant can do. A halt leaves them less level.
[[nodiscard]] std::vector<MachineId> balanced_machines(const Problem& problem, const Skipped& skipped, Grain grain,
                                                       Random& random, const Halt& halt);

}  // namespace isleplan::memetic
