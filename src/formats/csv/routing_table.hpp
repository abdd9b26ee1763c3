#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "isleplan/formats/instance_file.hpp"

namespace isleplan::csv {

inline constexpr std::string_view routing_format = "routing";

/// How many of a routing table's four required columns the likeliest header of `text` lacks.
[[nodiscard]] int missing_routing_columns(std::string_view text);

/// Reads a table that has a row for each machine that can do an operation, or throws an InputError.
[[nodiscard]] LoadedInstance read_routing_table(std::string_view text, const std::string& source, std::string name);

}  // namespace isleplan::csv
