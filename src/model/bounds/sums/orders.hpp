#pragma once

#include <vector>

#include "model/bounds/routes/route_graph.hpp"
#include "model/score.hpp"

namespace isleplan::bounds {

/// A part that belongs to no other, with the components that belong to it.
struct Order {
    std::vector<int> nodes;  ///< In rising order, so the last is its finish.
    int terms = 0;           ///< No way through it has more nodes and inputs.
    double weight = 0;
    double work = 0;  ///< About its least.
};

/// Those that have a weight. `costs` is by part.
[[nodiscard]] std::vector<Order> orders_of(const Relaxation& shop, const RouteGraph& graph,
                                           std::span<const PartCost> costs);

}  // namespace isleplan::bounds
