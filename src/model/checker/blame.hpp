#pragma once

#include <span>
#include <vector>

#include "model/checker/verdict.hpp"

namespace isleplan {

/// Gives the bookings their `order` and their setups. `row_of` has each operation's row, or null, and breaks ties.
/// An operation on a machine that cannot do it gets no setup.
void put_in_sequence(const Instance& instance, std::span<const ScheduleRow* const> row_of, Schedule& schedule);

/// Each rule on times that `schedule` breaks, under the line of the row that was most likely changed. Two
/// operations that collide are alike before the rule, so other signs decide between them.
[[nodiscard]] std::vector<Breach> blame_rows(const Instance& instance, std::span<const ScheduleRow* const> row_of,
                                             const Schedule& schedule);

}  // namespace isleplan
