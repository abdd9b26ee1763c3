#pragma once

#include <string>
#include <vector>

#include "isleplan/model/instance.hpp"
#include "model/text/faults.hpp"

namespace isleplan {

/// Adds a fault for each calendar that is malformed. It asks nothing of the rest of the instance.
void validate_calendars(const Instance& instance, Faults& faults);

/// Throws unless the calendars are within their limits, and every alternative is possible in the repeating hours alone.
/// The rest of the instance must be valid.
void validate_hours(const Instance& instance, Faults& faults);

/// Leaves out the alternatives that are not possible, unless an operation has no other. Returns notes that say so.
std::vector<std::string> leave_out_impossible(Instance& instance, Faults& faults);

}  // namespace isleplan
