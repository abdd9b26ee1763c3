#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "formats/tables/context.hpp"
#include "model/replanning/actuals.hpp"

namespace isleplan::tables {

/// The rows of a schedule file in which an end may be empty. There may be none. It fails through the context's faults.
[[nodiscard]] std::vector<Actual> read_actuals_table(std::string_view content, const Instance* instance,
                                                     Context& context);

// The next two write CSV that reads back as these rows, in their order and with no instance.

[[nodiscard]] std::string actuals_to_csv(std::span<const Actual> actuals);
[[nodiscard]] std::string old_plan_to_csv(std::span<const ScheduleRow> rows);

/// Reads what `old_plan_to_csv` or `schedule_to_csv` wrote.
[[nodiscard]] std::vector<ScheduleRow> parse_old_plan(std::string_view text, const std::string& source);

}  // namespace isleplan::tables
