#pragma once

#include <filesystem>
#include <string>

#include "formats/toml.hpp"
#include "isleplan/run/options.hpp"

namespace isleplan {

/// An `item` of the TOML `file`, which holds a single value, as an option. A path in it counts from the file's folder.
[[nodiscard]] inline GivenOption option_from_toml(const TomlValue& item, const std::filesystem::path& file) {
    return {.name = item.key,
            .value = item.text,
            .source = file.string() + ": line " + std::to_string(item.line),
            .folder = file.parent_path()};
}

}  // namespace isleplan
