#pragma once

#include <vector>

#include "isleplan/model/objective.hpp"
#include "model/bounds/least_times.hpp"

namespace isleplan {

/// A lower bound on the tardiness or the flow time, from what each part needs alone and from the work that the parts
/// must queue for.
[[nodiscard]] Time sum_bound(const Instance& instance, const MachineHours& hours, Objective objective,
                             const ChoiceTree& tree, const std::vector<Least>& least);

}  // namespace isleplan
