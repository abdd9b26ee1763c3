#pragma once

#include "isleplan/model/builder.hpp"
#include "model/text/faults.hpp"

namespace isleplan {

/// A valid instance, or an InputError with the faults of `spec` and those that `faults` already holds.
[[nodiscard]] Instance build_instance(InstanceSpec spec, Faults& faults);

}  // namespace isleplan
