#pragma once

#include <vector>

#include "isleplan/model/schedule.hpp"
#include "search/island.hpp"

namespace isleplan::memetic {

/// The decisions in their plainest form: routes and machine sequences are subsequences of `order`, which lacks the
/// operations that are skipped.
struct Solution {
    std::vector<OperationId> order;
    std::vector<MachineId> machine;  ///< By operation; `none` for one that is skipped.
};

[[nodiscard]] Solution solution_of(const Schedule& schedule);
/// Takes the operations in the order of falling priority.
[[nodiscard]] Solution solution_of(const Individual& individual);
/// The operations that are skipped get the lowest priorities.
[[nodiscard]] Individual individual_of(Solution solution, Score score);

}  // namespace isleplan::memetic
