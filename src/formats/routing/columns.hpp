#pragma once

#include <vector>

#include "formats/tables/sheet.hpp"

namespace isleplan::tables {

[[nodiscard]] Form routing_form();

/// Whether a cell under a machine's heading says that it cannot do the operation, as "-", "X" and "inf" do.
[[nodiscard]] bool means_cannot(std::string_view text);

/// Settles what the headings of a routing table leave open, by its cells. Throws if it lacks a column that it needs.
/// In a table with a column of times for each machine it returns their places, and else none.
[[nodiscard]] std::vector<std::size_t> settle_routing_columns(Sheet& sheet);

}  // namespace isleplan::tables
