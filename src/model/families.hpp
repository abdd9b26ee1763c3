#pragma once

#include <algorithm>

#include "isleplan/model/instance.hpp"

namespace isleplan {

/// Whether each operation is a family of its own, under its own name, as in a file that names no families.
[[nodiscard]] inline bool families_are_operations(const Instance& instance) {
    if (!std::ranges::equal(instance.families, instance.operations, {}, {}, &Operation::name)) return false;
    FamilyId next = 0;
    return std::ranges::all_of(instance.operations, [&](const Operation& each) { return each.family == next++; });
}

[[nodiscard]] inline bool has_initial_families(const Instance& instance) {
    return std::ranges::any_of(instance.machines,
                               [](const Machine& machine) { return machine.initial_family != none; });
}

}  // namespace isleplan
