#pragma once

#include <algorithm>

#include "model/fixed/change_cost.hpp"
#include "model/staffing.hpp"
#include "model/timetable.hpp"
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
    ChangeCost change_cost{};
};

/// The best score below `best` of any way to finish `timetable`, or else `best`. Booking more never lowers a score.
inline Score best_completion(const Instance& instance, Objective objective, const Plans& plans,
                             const Timetable& timetable, Score best) {
    const Score score = score_of(instance, timetable.schedule(), objective);
    if (score >= best || !timetable.keeps_fixed_starts()) return best;
    const auto booked = [&](OperationId id) { return timetable.schedule().bookings[id].machine != none; };
    const auto is_made = [&](PartId part) {
        for (OperationId id = instance.parts[part].first_operation; id < instance.parts[part].end_operation(); ++id) {
            if (!plans.skipped[id] && !booked(id)) return false;
        }
        return true;
    };
    bool finished = true;
    for (OperationId id = 0; id < instance.operation_count(); ++id) {
        if (plans.skipped[id] || booked(id) || !std::ranges::all_of(plans.predecessors[id], booked)) continue;
        finished = false;
        if (!std::ranges::all_of(instance.operations[id].needs, is_made)) continue;
        for_each_staffing(instance, instance.operations[id], [&](Staffing staffing) {
            Timetable longer = timetable;
            longer.append(id, staffing);
            best = best_completion(instance, objective, plans, longer, best);
        });
    }
    return finished ? std::min(best, score_of(instance, timetable.schedule(), objective, plans.change_cost)) : best;
}

/// Whether the plans have all fixed operations, and nothing free before one.
inline bool suits_the_fixed(const Instance& instance, const Skipped& skipped) {
    const auto predecessors = plan_predecessors(instance, skipped);
    const auto is_fixed = [&](OperationId id) { return instance.fixed_of(id) != nullptr; };
    return std::ranges::all_of(instance.fixed, [&](const Fixed& fixed) {
        const std::vector<PartId>& needs = instance.operations[fixed.operation].needs;
        for (OperationId id = 0; id < instance.operation_count(); ++id) {
            if (!skipped[id] && !is_fixed(id) && std::ranges::count(needs, instance.operations[id].part) > 0)
                return false;
        }
        return !skipped[fixed.operation] && std::ranges::all_of(predecessors[fixed.operation], is_fixed);
    });
}

/// The optimum of `objective` with its least makespan, by trying every plan in every order with every machine and
/// worker.
inline Score brute_force_optimum(const Instance& instance, Objective objective, const ChangeCost& change_cost = {}) {
    Score best = worst_score;
    for (const Skipped& skipped : all_plans(instance)) {
        Skipped passed_through = skipped;
        for (const Fixed& fixed : instance.fixed) passed_through[fixed.operation] = instance.is_fact(fixed);
        const Plans plans{skipped, plan_predecessors(instance, passed_through), change_cost};
        if (suits_the_fixed(instance, skipped))
            best = best_completion(instance, objective, plans, Timetable(instance), best);
    }
    return best;
}

/// The least makespan.
inline Time brute_force_optimum(const Instance& instance) {
    return brute_force_optimum(instance, Objective::makespan).makespan;
}

}  // namespace isleplan::test
