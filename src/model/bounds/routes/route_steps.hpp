#pragma once

#include <vector>

#include "model/bounds/relaxation.hpp"

namespace isleplan::bounds {

/// An operation, with one set of others done before it.
struct RouteStep {
    OperationId operation = none;
    std::vector<int> before;  ///< The steps that it can follow directly. There are none if it begins a route.
    bool may_be_last = false;
};

/// Every route of every plan of a part is a path through these steps, each of which stands behind those before it. It
/// is empty if the part has too many operations or plans, or more than `most_pairs` pairs of neighbouring modes.
[[nodiscard]] std::vector<RouteStep> route_steps(const Relaxation& shop, PartId part, std::int64_t most_pairs);

}  // namespace isleplan::bounds
