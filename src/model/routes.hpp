#pragma once

#include <span>
#include <vector>

#include "isleplan/model/instance.hpp"

namespace isleplan {

/// The operations of `part` in an order that respects its precedences.
[[nodiscard]] std::vector<OperationId> any_route(const Instance& instance, const Part& part);

/// Whether `route` is the only one of its part, which it is if a precedence ties each pair of neighbours.
[[nodiscard]] bool is_only_route(const Instance& instance, std::span<const OperationId> route);

/// Whether each operation of `part` follows the one that is listed before it.
[[nodiscard]] bool is_listed_chain(const Instance& instance, const Part& part);

[[nodiscard]] bool has_one_route(const Instance& instance, const Part& part);

/// For each operation, those that name it in their `after`, in rising order.
using SuccessorLists = std::vector<std::vector<OperationId>>;
[[nodiscard]] SuccessorLists successor_lists(const Instance& instance);

}  // namespace isleplan
