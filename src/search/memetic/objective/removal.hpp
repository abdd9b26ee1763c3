#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "search/memetic/problem/problem.hpp"

namespace isleplan::memetic {

/// Only a change of plan makes an operation leave the graph for good, or enter it.
enum class Fate : std::uint8_t { returns, leaves, enters };

/// An operation to take out, and what is already settled about its return.
struct Removal {
    OperationId operation = none;
    const Mode* mode = nullptr;  ///< If set, it returns to this machine.
    std::optional<OperationId>
        follows{};  ///< With `mode`: it returns right behind this one there, or first for `none`.
    Fate fate = Fate::returns;
};

/// One move of the annealer: the operations to take out, in the order of their return.
using Ruin = std::vector<Removal>;

/// How much worse the solution may become in this turn, which lets a move be rejected before it is tried.
/// For a weighted sum only `setups` is set.
struct MoveLimits {
    Time work = 0;      ///< The work that a trade may add. It has some leeway, since it ignores setups.
    Time setups = 0;    ///< The setups that a string may add.
    Time makespan = 0;  ///< How much the makespan may rise.
};

}  // namespace isleplan::memetic
