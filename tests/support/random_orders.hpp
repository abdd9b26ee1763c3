#pragma once

#include <array>
#include <cstdint>
#include <utility>

#include "isleplan/model/objective.hpp"
#include "support/random_choices.hpp"

namespace isleplan::test {

inline constexpr std::array all_objectives{Objective::makespan, Objective::tardiness, Objective::flow_time};

/// Gives most parts a due date, which may be out of reach or easy to meet, and all a weight from 0 to 4.
inline Instance with_due_dates(Instance instance, std::uint64_t seed) {
    Random random{seed, 2};
    for (Part& part : instance.parts) {
        Time work = 0;
        for (OperationId id = part.first_operation; id < part.end_operation(); ++id) {
            work += part.lot * instance.operations[id].alternatives.front().unit_time;
        }
        if (random.chance(0.8)) part.due = random.between<Time>(0, part.release + 2 * work);
        part.weight = random.chance(0.1) ? 0 : random.between(1, 4);
    }
    return instance;
}

/// Sets about half of the machines up for a family.
inline Instance with_initial_families(Instance instance, std::uint64_t seed) {
    Random random{seed, 3};
    for (Machine& machine : instance.machines) {
        if (random.chance(0.5)) machine.initial_family = random.below(static_cast<FamilyId>(instance.families.size()));
    }
    return instance;
}

/// A random instance with due dates and weights. Half of the seeds have choices, and two in three initial families.
inline Instance random_orders(std::uint64_t seed, const Shape& shape = {}) {
    Instance instance = seed % 2 == 0 ? random_instance(seed, shape) : random_instance_with_choices(seed, shape);
    if (seed % 3 != 0) instance = with_initial_families(std::move(instance), seed);
    return with_due_dates(std::move(instance), seed);
}

}  // namespace isleplan::test
