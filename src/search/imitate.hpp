#pragma once

#include <span>

#include "isleplan/model/schedule.hpp"
#include "search/island.hpp"

namespace isleplan {

/// Fills `priority` so that its path takes the operations in the order in which they start in `schedule`.
/// Skipped operations get the lowest priorities.
inline void imitate(std::span<Priority> priority, const Schedule& schedule) {
    auto next = static_cast<Priority>(priority.size());
    for (const OperationId operation : schedule.by_start()) priority[operation] = --next;
    for (std::size_t operation = 0; next > 0; ++operation) {
        if (schedule.bookings[operation].is_skipped()) priority[operation] = --next;
    }
}

}  // namespace isleplan
