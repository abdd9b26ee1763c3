#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "isleplan/model/errors.hpp"
#include "isleplan/model/instance.hpp"
#include "isleplan/model/schedule.hpp"

namespace isleplan {

/// A row of a schedule file. Its names need not be the instance's.
struct ScheduleRow {
    std::string part;
    std::string operation;
    std::string machine;
    Time start = 0;
    Time end = 0;
    std::int64_t order = 0;      ///< This orders equal starts. If it ties too, the row's place decides.
    std::int64_t line = 0;       ///< The line of the file, for messages.
    int decimals = 0;            ///< The decimal places of `start` and `end`, which need not be the instance's.
    std::string worker{};        ///< It is empty for nobody.
    bool has_known_end = false;  ///< Whether its end is on record, and does not follow from the instance's times.

    bool operator==(const ScheduleRow&) const = default;
};

/// The fewest decimal places that hold the times of both `instance` and `rows`.
[[nodiscard]] int common_decimals(const Instance& instance, std::span<const ScheduleRow> rows);

/// A message for each rule that `schedule` breaks, or none. It states the timing rule anew, as a check on timing.hpp.
[[nodiscard]] std::vector<std::string> broken_rules(const Instance& instance, const Schedule& schedule);

/// The same for rows. Times are judged only if they give each part a plan, with machines and workers that can do it.
[[nodiscard]] std::vector<std::string> broken_rules(const Instance& instance, std::span<const ScheduleRow> rows);

/// The schedule that `rows` describe, with its setups and order filled in. If they break rules it throws an InputError
/// that lists them under the name `source`. Times finer than the instance's ticks are rounded down.
[[nodiscard]] Schedule schedule_from_rows(const Instance& instance, std::span<const ScheduleRow> rows,
                                          const std::string& source = {});

}  // namespace isleplan
