#pragma once

#include "search/memetic/method.hpp"
#include "search/memetic/network/rules.hpp"
#include "search/memetic/problem/solution.hpp"

namespace isleplan::memetic::network {

/// What `LocalSearch` is to the graph. Each search returns the best solution that it met, unless its cooling goes on.
struct NetworkSearch {
    const Rules& rules;
    const Method& method;
    Random& random;
    Effort& effort;
    Score best;  ///< That of the best solution so far. A child's own says little before it is improved.

    /// The best of a few dispatch rules. The first founder is never worse than the plain rule or than `start_from`,
    /// even after a halt; any other is then missing.
    [[nodiscard]] std::optional<ScoredSolution> founder(bool is_first, const std::optional<Schedule>& start_from,
                                                        const Halt& halt) const;

    /// Anneals for the least makespan. If the objective is a sum, that does not rise.
    [[nodiscard]] ScoredSolution shorten(Solution solution, Segment segment) const;

    /// Anneals for the least sum.
    [[nodiscard]] ScoredSolution lower_sum(Solution solution, Segment segment) const;

    /// Looks for a solution that is no worse, and has fewer moves between plants.
    [[nodiscard]] ScoredSolution save_plant_moves(const ScoredSolution& start, double steps) const;
};

}  // namespace isleplan::memetic::network
