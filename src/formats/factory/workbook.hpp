#pragma once

#include <string>
#include <string_view>

#include "formats/cells/grid.hpp"
#include "formats/reading.hpp"
#include "isleplan/formats/instance_file.hpp"

namespace isleplan::tables {

inline constexpr std::string_view workbook_format = "workbook";

/// Reads an .xlsx file with a routing table and perhaps the other sheets of a factory, or throws an InputError.
[[nodiscard]] LoadedInstance read_workbook(std::string_view bytes, const std::string& source, std::string name,
                                           const Reading& reading);

/// The same for sheets that are in memory. There must be one, and each must have a row.
[[nodiscard]] LoadedInstance read_grids(std::vector<Grid> grids, const std::string& source, std::string name,
                                        const Reading& reading);

/// An .xlsx file from which `read_workbook` reads the same problem. Throws an InputError if its sheets cannot hold it.
[[nodiscard]] std::string instance_to_workbook(const Instance& instance);

}  // namespace isleplan::tables
