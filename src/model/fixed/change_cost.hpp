#pragma once

#include <span>
#include <vector>

#include "isleplan/model/changes.hpp"
#include "model/plans/plans.hpp"
#include "model/score.hpp"

namespace isleplan {

/// Where an operation stood in the old plan.
struct OldPlace {
    /// Stands for a machine or a worker that the shop has lost.
    static constexpr int gone = -2;

    int rank = none;  ///< Its place in the whole plan, or `none` if it was not in it.
    MachineId machine = none;
    WorkerId worker = none;  ///< Where the plan names nobody, any worker is as good.

    [[nodiscard]] bool is_planned() const { return rank != none; }
    [[nodiscard]] bool loses_worker(WorkerId now) const { return worker != none && worker != now; }
};

/// The changes in `schedule`, with only their operations, kinds and whom they overtake. `places` is indexed by
/// operation. A fact is no change, and neither is an operation that is new. This is the definition that the search's
/// own count is tested against.
[[nodiscard]] std::vector<MovedOperation> moved_operations(const Instance& instance, std::span<const OldPlace> places,
                                                           const Schedule& schedule);

/// The operations that are left out when each part takes the allowed plan that keeps most of its old
/// one, and then adds least.
[[nodiscard]] Skipped nearest_plans(const Instance& instance, std::span<const OldPlace> places);

/// What a search adds to the objective's value for each change to the old plan.
struct ChangeCost {
    Time each = 0;
    std::vector<OldPlace> places{};  ///< It is empty if changes are free.

    [[nodiscard]] Time of(const Instance& instance, const Schedule& schedule) const {
        return each == 0 ? 0 : each * std::ssize(moved_operations(instance, places, schedule));
    }
};

[[nodiscard]] inline Score score_of(const Instance& instance, const Schedule& schedule, Objective objective,
                                    const ChangeCost& cost) {
    Score score = score_of(instance, schedule, objective);
    score.value += cost.of(instance, schedule);
    return score;
}

}  // namespace isleplan
