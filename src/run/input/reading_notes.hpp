#pragma once

#include <filesystem>

#include "isleplan/formats/instance_file.hpp"
#include "isleplan/run/solve.hpp"

namespace isleplan {

/// Tells `observer` how the file was understood, so that a wrong reading is noticed before the search.
void tell_of_reading(const std::filesystem::path& path, const LoadedInstance& loaded, const RunObserver& observer);

/// Tells how each column of a table was read.
void tell_of_columns(const std::filesystem::path& path, const LoadedInstance& loaded, const RunObserver& observer);

}  // namespace isleplan
