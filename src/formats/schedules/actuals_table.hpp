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

/// CSV that reads back as these rows, in their order and with no instance.
[[nodiscard]] std::string actuals_to_csv(std::span<const Actual> actuals);

}  // namespace isleplan::tables
