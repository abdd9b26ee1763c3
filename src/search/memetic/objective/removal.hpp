#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "search/memetic/problem/problem.hpp"

namespace isleplan::memetic {

/// Only a change of plan makes an operation leave the graph for good, or enter it.
enum class Fate : std::uint8_t { returns, moves, leaves, enters };

/// An operation to take out, and what is already settled about its return.
struct Removal {
    OperationId operation = none;
    std::span<const Mode> modes{};  ///< If there are any, it returns in one of these.
    /// With one mode: it returns right behind this operation on the machine, or first for `none`.
    std::optional<OperationId> follows{};
    Fate fate = Fate::returns;  ///< One that `moves` may not return to the place that it had.

    [[nodiscard]] std::span<const Mode> modes_in(const Problem& problem) const {
        return modes.empty() ? problem.modes(operation) : modes;
    }
};

/// One move of the annealer: the operations to take out, in the order of their return.
using Ruin = std::vector<Removal>;

/// How much worse the solution may become in this turn, which lets a move be rejected before it is tried.
/// For a weighted sum only `setups` is set.
struct MoveLimits {
    Time work = 0;      ///< The work that a trade may add.
    Time setups = 0;    ///< The setups that a string may add.
    Time makespan = 0;  ///< How much the makespan may rise.
};

}  // namespace isleplan::memetic
