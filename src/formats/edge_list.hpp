#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace isleplan {

/// The edges {from, to} of a file with a line `from to` for each, sorted. A malformed line, an island outside
/// [0, islands), a loop and a doubled edge are each an InputError that names the line.
[[nodiscard]] std::vector<std::pair<int, int>> parse_edge_list(std::string_view text, const std::string& source,
                                                               int islands);

}  // namespace isleplan
