#pragma once

#include <algorithm>
#include <compare>
#include <limits>

#include "isleplan/model/objective.hpp"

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

[[nodiscard]] inline Score score_of(const Instance& instance, const Schedule& schedule, Objective objective) {
    return {objective_value(instance, schedule, objective), schedule.makespan()};
}

/// Whether the value is the sum of each part's `part_cost`. Where it is not, the callers take it for the makespan.
[[nodiscard]] constexpr bool is_weighted_sum(Objective objective) {
    switch (objective) {  // Without a default, the compiler names an objective that is missing.
        case Objective::tardiness:
        case Objective::flow_time:
            return true;
        case Objective::makespan:
            break;
    }
    return false;
}

/// What a part adds to the tardiness or the flow time: its weight for each tick by which it finishes after `due`.
struct PartCost {
    Time due = 0;
    std::int64_t weight = 0;

    [[nodiscard]] Time at(Time finish) const { return weight * std::max<Time>(finish - due, 0); }
};

/// Flow time is the tardiness of parts that are due at their release. Only a weighted sum has costs.
[[nodiscard]] inline PartCost part_cost(const Part& part, Objective objective) {
    switch (objective) {
        case Objective::tardiness:
            return part.due ? PartCost{*part.due, part.weight} : PartCost{};
        case Objective::flow_time:
            return {part.release, part.weight};
        case Objective::makespan:
            break;
    }
    return {};
}

}  // namespace isleplan
