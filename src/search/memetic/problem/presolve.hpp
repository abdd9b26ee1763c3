#pragma once

#include <cstdint>
#include <vector>

#include "model/features.hpp"
#include "model/fixed/remainder.hpp"
#include "model/score.hpp"

namespace isleplan::memetic {

/// What is left of an instance when all that cannot matter to the objective is dropped. Some optimal schedule is left.
struct Reduction {
    Features features;
    /// Every earliest schedule of the alternatives that are left ends by then. Any other alternative ends later.
    Time horizon = 0;
    std::vector<MachineId> machines;  ///< Those that have an alternative left, in rising order.
    /// By part, if the objective is a sum. A part whose due date cannot be missed has the weight 0.
    std::vector<PartCost> costs;

    std::int64_t alternatives = 0;
    int planned_count = 0;     ///< The operations in the plans of least work. Without choices, that is all of them.
    int open_count = 0;        ///< The operations that have more than one machine, place in their route, or plan.
    double mean_duration = 1;  ///< Of the quickest alternatives, but at least 1. Tuning values count times in these.
    double mean_setup = 0;     ///< This and the next are estimates, for one operation.
    double mean_lag = 0;  ///< How much a wait, transport or overlap moves the start of the next operation in a route.
    /// The share of the steps along fixed routes whose two operations have the same choice of plants.
    double like_plants_share = 0;
    bool counts_changes = false;  ///< Whether the changes to an old plan cost something.

    [[nodiscard]] bool needs_network() const {
        return features.has(Feature::workers) || features.has(Feature::needs) || counts_changes;
    }
};

[[nodiscard]] Reduction presolve(const Instance& instance, Objective objective);
/// The remainder must have a part.
[[nodiscard]] Reduction presolve(const Remainder& remainder);

/// Whether an alternative of `operation` can end by `horizon`, and so is left by a presolve that has that horizon.
[[nodiscard]] bool ends_by(const Instance& instance, const Operation& operation, Alternative alternative, Time horizon);

}  // namespace isleplan::memetic
