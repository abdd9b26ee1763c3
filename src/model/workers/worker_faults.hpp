#pragma once

#include "isleplan/model/instance.hpp"
#include "model/text/faults.hpp"

namespace isleplan {

/// Adds a fault for each malformed list of a machine's workers, or of an operation's times by worker. The parts must
/// hold their operations rightly.
void validate_workers(const Instance& instance, Faults& faults);

}  // namespace isleplan
