#pragma once

#include <vector>

#include "isleplan/model/instance.hpp"

namespace isleplan {

/// The operations of `part` in an order that respects its precedences.
[[nodiscard]] std::vector<OperationId> any_route(const Instance& instance, const Part& part);

/// For each operation, those that name it in their `after`, in rising order.
using SuccessorLists = std::vector<std::vector<OperationId>>;
[[nodiscard]] SuccessorLists successor_lists(const Instance& instance);

}  // namespace isleplan
