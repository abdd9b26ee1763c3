#pragma once

#include <vector>

#include "isleplan/model/instance.hpp"

namespace isleplan {

/// The operations of `part` in an order that respects its precedences.
[[nodiscard]] std::vector<OperationId> any_route(const Instance& instance, const Part& part);

}  // namespace isleplan
