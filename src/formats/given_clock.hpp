#pragma once

#include <string>

#include "formats/reading.hpp"
#include "isleplan/formats/instance_file.hpp"

namespace isleplan {

/// Gives an instance the clock of `--start` and `--time-unit`, unless it has that one, and the calendar of `--shifts`.
/// Throws an InputError that names `source` if they do not fit it.
void apply_start_and_shifts(LoadedInstance& loaded, const Reading& reading, const std::string& source);

}  // namespace isleplan
