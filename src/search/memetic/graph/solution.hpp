#pragma once

#include <vector>

#include "isleplan/model/schedule.hpp"
#include "search/island.hpp"

namespace isleplan::memetic {

/// The three decisions in their plainest form: routes and machine sequences are subsequences of `order`.
struct Solution {
    std::vector<OperationId> order;
    std::vector<MachineId> machine;  ///< By operation.
};

[[nodiscard]] Solution solution_of(const Schedule& schedule);
/// Takes the operations in the order of falling priority.
[[nodiscard]] Solution solution_of(const Individual& individual);
[[nodiscard]] Individual individual_of(Solution solution, Score score);

}  // namespace isleplan::memetic
