#pragma once

#include <filesystem>

#include "isleplan/formats/toml.hpp"
#include "isleplan/run/options.hpp"

namespace isleplan {

/// A single `value` of the TOML `file` as the option `name`. A path in it counts from the file's folder.
[[nodiscard]] GivenOption option_from_toml(std::string name, const TomlValue& value, const std::filesystem::path& file);

/// The options of a config file, a line `name = value` for each, or an InputError with all its faults.
[[nodiscard]] Options read_config_file(const std::filesystem::path& file);

}  // namespace isleplan
