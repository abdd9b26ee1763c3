#pragma once

#include <span>
#include <vector>

#include "isleplan/search/island.hpp"
#include "isleplan/search/settings.hpp"

namespace isleplan::ga {

/// The paper's path: again and again, the operation of highest priority among those whose predecessors are taken.
[[nodiscard]] std::vector<OperationId> path(const Instance& instance, std::span<const Priority> priority);

/// Appends each operation of `order` to the machine on which it ends earliest, or the first of several that tie.
[[nodiscard]] Schedule dispatch_plainly(const Instance& instance, std::span<const OperationId> order);

/// The schedule that a priority vector stands for. This is the definition that the tuned decoder is tested against.
[[nodiscard]] Schedule decode_plainly(const Instance& instance, Decoder decoder, std::span<const Priority> priority);

}  // namespace isleplan::ga
