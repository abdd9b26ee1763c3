#pragma once

#include <compare>
#include <limits>

#include "isleplan/model/schedule.hpp"

namespace isleplan {

/// How good a schedule is. Less is better: the objective's value decides, and the makespan breaks ties. Selection,
/// survival, migration and stops compare scores, so they need not know which objective it is.
struct Score {
    Time value = 0;
    Time makespan = 0;

    constexpr Score() = default;
    /// With a constructor, a lone number in braces cannot pass for a score.
    constexpr Score(Time objective_value, Time latest_end) : value(objective_value), makespan(latest_end) {}

    // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 misreads the defaulted operator.
    auto operator<=>(const Score&) const = default;
};

/// Every schedule scores better than this.
inline constexpr Score worst_score{std::numeric_limits<Time>::max(), std::numeric_limits<Time>::max()};

/// The score when the objective is the makespan itself.
[[nodiscard]] constexpr Score makespan_score(Time makespan) { return {makespan, makespan}; }

[[nodiscard]] inline Score score_of(const Schedule& schedule) { return makespan_score(schedule.makespan()); }

}  // namespace isleplan
