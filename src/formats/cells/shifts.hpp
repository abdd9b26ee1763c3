#pragma once

#include <string_view>
#include <vector>

#include "isleplan/model/calendar.hpp"

namespace isleplan::tables {

/// The spans of a text such as "Mon-Fri 06:00-22:00; Sat 06:00-12:00", in millionths of the clock's unit. Weekdays may
/// also be named in German, Korean or Chinese. Throws an InputError for a text that it cannot read.
[[nodiscard]] std::vector<Span> weekly_spans(std::string_view text, const Clock& clock);

}  // namespace isleplan::tables
