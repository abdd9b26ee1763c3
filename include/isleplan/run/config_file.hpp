#pragma once

#include <filesystem>

#include "isleplan/run/options.hpp"

namespace isleplan {

/// The options of a config file, a line `name = value` for each, or an InputError with all its faults.
[[nodiscard]] Options read_config_file(const std::filesystem::path& file);

}  // namespace isleplan
