#pragma once

#include <algorithm>
#include <filesystem>
#include <string>

#include "formats/toml.hpp"
#include "run/options/option_specs.hpp"

namespace isleplan {

/// Whether `item` holds a single value, or a list of them for an option that repeats.
[[nodiscard]] inline bool is_option_value(const TomlValue& item) {
    const OptionSpec* spec = find_option(item.key);
    return item.is_single() || (item.kind == TomlValue::Kind::array && spec != nullptr && spec->repeats &&
                                std::ranges::all_of(item.items, &TomlValue::is_single));
}

/// An `item` of the TOML `file`, which `is_option_value`, as an option. A path in it counts from the file's folder.
[[nodiscard]] inline GivenOption option_from_toml(const TomlValue& item, const std::filesystem::path& file) {
    std::string text = item.text;
    for (const TomlValue& one : item.items) text += (text.empty() ? "" : "\n") + one.text;
    return {.name = item.key,
            .value = text,
            .source = file.string() + ": line " + std::to_string(item.line),
            .folder = file.parent_path()};
}

}  // namespace isleplan
