#pragma once

#include <string>
#include <vector>

#include "formats/cells/grid.hpp"
#include "isleplan/model/schedule.hpp"

/// The whole schedule as a table, for a CSV file and for a workbook.
namespace isleplan::tables {

[[nodiscard]] std::vector<std::string> schedule_headings(const Instance& instance);

[[nodiscard]] std::vector<Cell> schedule_cells(const Instance& instance, OperationId id, const Booking& booking);

/// An .xlsx file with the whole schedule, the orders with their lateness, and a list for each machine and each worker
/// that has work.
[[nodiscard]] std::string schedule_to_workbook(const Instance& instance, const Schedule& schedule);

}  // namespace isleplan::tables
