#pragma once

#include <algorithm>
#include <limits>

#include "model/timing.hpp"
#include "support/random_choices.hpp"

namespace isleplan::test {

/// Instances small enough for brute_force_optimum.
inline constexpr Shape tiny{
    .parts = 3, .operations_per_part = 2, .plants = 2, .machines_per_plant = 2, .alternatives = 2};
inline constexpr Shape one_tiny_part{.parts = 1, .operations_per_part = 5, .plants = 2, .alternatives = 2};

/// One plan for each part.
struct Plans {
    Skipped skipped;
    std::vector<std::vector<OperationId>> predecessors;
};

/// The least makespan below `best` of any way to finish `timetable`, or else `best`.
inline Time best_completion(const Instance& instance, const Plans& plans, const Timetable& timetable, Time best) {
    const Time makespan = timetable.schedule().makespan();
    if (makespan >= best) return best;
    const auto booked = [&](OperationId id) { return timetable.schedule().bookings[id].machine != none; };
    bool finished = true;
    for (OperationId id = 0; id < instance.operation_count(); ++id) {
        if (plans.skipped[id] || booked(id) || !std::ranges::all_of(plans.predecessors[id], booked)) continue;
        finished = false;
        for (const Alternative alternative : instance.operations[id].alternatives) {
            Timetable longer = timetable;
            longer.append(id, alternative);
            best = best_completion(instance, plans, longer, best);
        }
    }
    return finished ? makespan : best;
}

/// The optimum, by trying every plan in every order on every machine.
inline Time brute_force_optimum(const Instance& instance) {
    Time best = std::numeric_limits<Time>::max();
    for (const Skipped& skipped : all_plans(instance)) {
        best = best_completion(instance, {skipped, plan_predecessors(instance, skipped)}, Timetable(instance), best);
    }
    return best;
}

}  // namespace isleplan::test
