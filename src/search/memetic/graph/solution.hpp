#pragma once

#include <vector>

#include "isleplan/model/schedule.hpp"
#include "search/island.hpp"

namespace isleplan::memetic {

/// The three decisions in their plainest form: routes and machine sequences are subsequences of `order`.
struct Plan {
    std::vector<OperationId> order;
    std::vector<MachineId> machine;  ///< By operation.
};

[[nodiscard]] Plan plan_of(const Schedule& schedule);
/// The order is by falling priority.
[[nodiscard]] Plan plan_of(const Individual& individual);
[[nodiscard]] Individual individual_of(Plan plan, Time makespan);

}  // namespace isleplan::memetic
