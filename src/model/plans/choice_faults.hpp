#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "model/plans/plans.hpp"
#include "model/text/faults.hpp"

namespace isleplan {

/// Names a choice for a message: `choice "finish" of part "bush"`, or `choice 2 of part "bush"` if it has no name.
/// `index` counts the part's choices from 0.
[[nodiscard]] std::string choice_label(std::string_view name, int index, std::string_view part);

/// Adds a fault for each choice that is malformed, overlaps another or lies too deep, and for each part that could skip
/// everything. The parts must hold their operations rightly.
void validate_choices(const Instance& instance, Faults& faults);

/// A message for each choice of which the operations that are done form no branch.
[[nodiscard]] std::vector<std::string> broken_choices(const Instance& instance, const ChoiceTree& tree,
                                                      const Skipped& skipped);

}  // namespace isleplan
