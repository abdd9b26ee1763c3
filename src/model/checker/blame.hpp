#pragma once

#include <span>
#include <string>
#include <vector>

#include "isleplan/model/checker.hpp"

namespace isleplan {

/// Gives the bookings their `order` and their setups. `row_of` has each operation's row, or null, and breaks ties.
void put_in_sequence(const Instance& instance, std::span<const ScheduleRow* const> row_of, Schedule& schedule);

/// A message for each rule on times that `schedule` breaks, under the line of the row that was most likely changed. Two
/// operations that collide are alike before the rule, so other signs decide between them.
[[nodiscard]] std::vector<std::string> blame_rows(const Instance& instance, std::span<const ScheduleRow* const> row_of,
                                                  const Schedule& schedule);

}  // namespace isleplan
