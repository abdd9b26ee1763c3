#pragma once

#include <algorithm>

#include "isleplan/model/instance.hpp"

namespace isleplan {

/// Whether several parts all go through the same machines in the same order, with no choice.
[[nodiscard]] inline bool is_flow_shop(const Instance& instance) {
    const int length = instance.parts.front().operation_count;
    if (instance.part_count() < 2 || length < 2 || instance.has_choices()) return false;
    if (std::ranges::any_of(instance.parts, [&](const Part& part) { return part.operation_count != length; }))
        return false;
    for (OperationId id = 0; id < instance.operation_count(); ++id) {
        const Operation& operation = instance.operations[id];
        if (operation.alternatives.size() != 1 ||
            operation.alternatives[0].machine != instance.operations[id % length].alternatives[0].machine)
            return false;
        if (id % length > 0 && std::ranges::count(operation.after, id - 1) == 0) return false;
    }
    return true;
}

}  // namespace isleplan
