#pragma once

#include <string_view>
#include <vector>

#include "formats/cells/grid.hpp"
#include "model/text/faults.hpp"

namespace isleplan::xlsx {

/// Whether `bytes` start as a workbook does. So does any other zip archive.
[[nodiscard]] inline bool is_zip(std::string_view bytes) { return bytes.starts_with("PK\x03\x04"); }

/// The sheets of an .xlsx file that have anything in them, at least one. A formula gives its stored value, and cells
/// that are merged downwards all have the first one's. It fails through `faults`.
[[nodiscard]] std::vector<tables::Grid> read_sheets(std::string_view bytes, Faults& faults);

}  // namespace isleplan::xlsx
