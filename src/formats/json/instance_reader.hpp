#pragma once

#include <string_view>

#include "isleplan/model/builder.hpp"
#include "model/text/faults.hpp"

namespace isleplan::json {

/// Fills `spec` from an instance file. A value that does not fit is added to `faults`, and its default stays.
void read_spec(std::string_view text, InstanceSpec& spec, Faults& faults);

}  // namespace isleplan::json
