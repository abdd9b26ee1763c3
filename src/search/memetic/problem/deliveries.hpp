#pragma once

#include <algorithm>
#include <vector>

#include "search/memetic/problem/problem.hpp"

namespace isleplan::memetic {

/// By part, a time that is added to its finish when the makespan is taken. It is empty if all are 0.
using Deliveries = std::vector<Time>;

/// Turns due dates into deliveries: a schedule that ends by `makespan`, deliveries included, has no late part.
[[nodiscard]] inline Deliveries deliveries_within(const Problem& problem, Time makespan) {
    Deliveries deliveries;
    for (PartId part = 0; part < problem.part_count(); ++part) {
        const PartCost cost = problem.cost(part);
        if (cost.at(makespan) == 0) continue;
        deliveries.resize(problem.part_count(), 0);
        deliveries[part] = makespan - cost.due;
    }
    return deliveries;
}

}  // namespace isleplan::memetic
