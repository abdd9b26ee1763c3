#pragma once

#include <optional>
#include <string>
#include <vector>

#include "isleplan/model/checker.hpp"
#include "model/fixed/change_cost.hpp"

namespace isleplan {

/// A schedule of an earlier version of a shop, matched by name with the shop as it now is.
struct OldPlan {
    std::vector<ScheduleRow> rows;        ///< By start. An operation's rank is the number of its row.
    std::vector<OperationId> operations;  ///< By row, with `none` for one that is gone.
    std::vector<OldPlace> places;         ///< By operation.

    [[nodiscard]] const ScheduleRow& row_of(OperationId id) const { return rows[places[id].rank]; }
    /// The machine and the worker that an operation had, if they can still do it.
    [[nodiscard]] std::optional<Staffing> staffing(const Instance& instance, OperationId id) const;
};

/// If several rows name one operation, the first counts.
[[nodiscard]] OldPlan match_old_plan(const Instance& instance, std::vector<ScheduleRow> rows);

/// Throws an InputError that names `source` if the plan is of another shop altogether, or could be a schedule of no
/// shop at all. Work that starts before `free_from` may overlap, as facts do.
void check_old_plan(const Instance& instance, const OldPlan& plan, Decimal free_from, const std::string& source);

/// Whether one time is before another, whatever their decimal places.
[[nodiscard]] inline bool is_before(Decimal one, Decimal other) {
    return __int128_t{one.ticks} * ticks_per_unit(other.decimals) <
           __int128_t{other.ticks} * ticks_per_unit(one.decimals);
}

[[nodiscard]] inline Decimal start_of(const ScheduleRow& row) { return {row.start, row.decimals}; }
[[nodiscard]] inline Decimal end_of(const ScheduleRow& row) { return {row.end, row.decimals}; }

}  // namespace isleplan
