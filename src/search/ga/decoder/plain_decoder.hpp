#pragma once

#include <span>
#include <vector>

#include "model/timetable.hpp"
#include "search/island.hpp"
#include "search/settings.hpp"

namespace isleplan::ga {

/// The paper's path: the topological order in which, of all ready operations, the higher priority always goes first.
[[nodiscard]] std::vector<OperationId> path(const Instance& instance, std::span<const Priority> priority);

/// Books the operations in `order`, each greedily for the earliest end. Of machines that tie, the first wins, and so
/// with pools of workers. What is left of its components goes just before an operation. What does not fit before a
/// fixed operation goes behind it. `timetable` must be blank.
[[nodiscard]] Schedule dispatch_plainly(const Instance& instance, Timetable timetable, std::vector<OperationId> order);

/// The schedule that a priority vector stands for. This is the definition that the tuned decoder is tested against.
/// Operations that `branch` skips take their turns like the others, but are not booked. A branch that the fixed
/// operations rule out stands for the next one that they allow.
[[nodiscard]] Schedule decode_plainly(const Instance& instance, Decoder decoder, std::span<const Priority> priority,
                                      const std::vector<int>& branch = {});

}  // namespace isleplan::ga
