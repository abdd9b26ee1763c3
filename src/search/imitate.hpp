#pragma once

#include <span>

#include "isleplan/model/schedule.hpp"
#include "search/island.hpp"

namespace isleplan {

/// Fills `priority` so that its path takes the operations in the order in which they start in `schedule`.
inline void imitate(std::span<Priority> priority, const Schedule& schedule) {
    auto next = static_cast<Priority>(priority.size());
    for (const OperationId operation : schedule.by_start()) priority[operation] = --next;
}

}  // namespace isleplan
