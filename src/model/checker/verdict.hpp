#pragma once

#include <span>
#include <string>
#include <vector>

#include "isleplan/model/checker.hpp"

namespace isleplan {

/// A rule that a schedule breaks.
struct Breach {
    std::string message;
    std::vector<OperationId> operations{};  ///< Those that it concerns, each once. An unknown row concerns none.
};

/// All that the checker makes of a schedule's rows.
struct Verdict {
    /// Each operation as in the last of its rows that names a known machine, whatever rules that breaks.
    Schedule schedule;
    int decimals = 0;  ///< Of the schedule's ticks, which may be finer than the instance's.
    std::vector<Breach> breaches{};
    bool times_judged = false;  ///< They are only if nothing else is wrong.
};

[[nodiscard]] Verdict judge_rows(const Instance& instance, std::span<const ScheduleRow> rows);

}  // namespace isleplan
