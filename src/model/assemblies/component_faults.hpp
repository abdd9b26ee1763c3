#pragma once

#include "isleplan/model/instance.hpp"
#include "model/text/faults.hpp"

namespace isleplan {

/// Adds a fault for each malformed `needs` and `hand_over`, and for a cycle of components. The parts must hold their
/// operations rightly.
void validate_components(const Instance& instance, Faults& faults);

}  // namespace isleplan
