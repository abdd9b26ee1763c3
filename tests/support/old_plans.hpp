#pragma once

#include "model/replanning/old_plan.hpp"

namespace isleplan::test {

inline std::vector<ScheduleRow> rows_of(const Instance& instance, const Schedule& schedule) {
    std::vector<ScheduleRow> rows;
    for (const OperationId id : schedule.by_start()) {
        const Booking& booking = schedule.bookings[id];
        rows.push_back({.part = instance.part_of(id).name,
                        .operation = instance.operations[id].name,
                        .machine = instance.machines[booking.machine].name,
                        .start = booking.start,
                        .end = booking.end,
                        .decimals = instance.decimals,
                        .worker = booking.worker == none ? "" : instance.workers[booking.worker].name});
    }
    return rows;
}

inline OldPlan plan_of(const Instance& instance, const Schedule& schedule) {
    return match_old_plan(instance, rows_of(instance, schedule));
}

}  // namespace isleplan::test
