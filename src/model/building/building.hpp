#pragma once

#include "isleplan/model/builder.hpp"
#include "model/text/faults.hpp"

namespace isleplan {

/// `spec` with indices for its names, and its times as they are. It is not yet validated, and `faults` gains the names
/// that are unknown.
[[nodiscard]] Instance resolve_names(InstanceSpec spec, Faults& faults);

/// Makes an instance whose times are in ticks a valid one, or throws its faults. Returns a note on each alternative
/// that it has left out.
std::vector<std::string> finish_building(Instance& instance, Faults& faults);

}  // namespace isleplan
