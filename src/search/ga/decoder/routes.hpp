#pragma once

#include <span>
#include <utility>
#include <vector>

#include "search/ga/decoder/batch.hpp"
#include "search/ga/decoder/precedences.hpp"
#include "search/island.hpp"

namespace isleplan::ga {

/// The routes of a batch. Each part's route lies in the places of its operations.
struct Routes {
    std::vector<Row> operation;  ///< Indexed by place.
    std::vector<Row> lowest;     ///< For each place, the lowest priority in the route so far.

    // Scratch space.
    std::vector<Row> priority;
    std::vector<int> waiting;
    std::vector<std::pair<Priority, OperationId>> ready;
};

/// Orders each part on its own, for 1 to `batch_lanes` individuals. Surplus lanes get valid routes too.
void find_routes(const Precedences& precedences, std::span<const Individual> batch, Routes& routes);

}  // namespace isleplan::ga
