#pragma once

#include <optional>
#include <string_view>

#include "formats/json/walker.hpp"
#include "isleplan/model/builder.hpp"

/// Slots for the values that may be dates. Times are packed as formats/text/times.hpp says.
namespace isleplan::json {

/// The clock by which dates are read, if the file has one.
using Dates = std::optional<Clock>;

/// Takes a pass of its own, since dates may come before it. Throws if it is faulty.
[[nodiscard]] Dates read_clock(std::string_view text, Faults& faults);

[[nodiscard]] Slot moment(Time& target, const Dates& dates);
[[nodiscard]] Slot optional_moment(std::optional<Time>& target, const Dates& dates);
[[nodiscard]] Slot due_date(std::optional<Time>& target, const Dates& dates);
[[nodiscard]] Slot calendar(CalendarSpec& target, const Dates& dates);

}  // namespace isleplan::json
