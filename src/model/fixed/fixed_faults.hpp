#pragma once

#include "isleplan/model/instance.hpp"
#include "model/text/faults.hpp"

namespace isleplan {

/// Adds a fault for each fixed operation that is malformed. The parts must hold their operations rightly.
void validate_fixed(const Instance& instance, Faults& faults);

/// Throws unless the fixed operations can all hold. The rest of the instance must be valid.
void validate_fixed_together(const Instance& instance, Faults& faults);

}  // namespace isleplan
