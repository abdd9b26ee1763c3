#pragma once

#include <vector>

#include "isleplan/model/schedule.hpp"
#include "search/island.hpp"
#include "search/memetic/problem/problem.hpp"

namespace isleplan::memetic {

/// The decisions in their plainest form: routes and machine sequences are subsequences of `order`, which lacks the
/// operations that are skipped.
struct Solution {
    std::vector<OperationId> order;
    std::vector<MachineId> machine;  ///< By operation, in the problem's numbers; `none` for one that is skipped.
    std::vector<WorkerId> worker{};  ///< By operation, with `none` for nobody. It is empty if nobody is ever needed.

    /// Gives `operation` the machine and the worker that it has in `other`.
    void assign_as_in(const Solution& other, OperationId operation) {
        machine[operation] = other.machine[operation];
        if (!worker.empty()) worker[operation] = other.worker[operation];
    }
};

struct ScoredSolution {
    Solution solution;
    Score score = worst_score;
};

/// The operations that are done, in the order of falling priority.
[[nodiscard]] std::vector<OperationId> order_of(const Individual& individual);

// An operation on an alternative that the presolve has dropped goes to its quickest one.
[[nodiscard]] Solution solution_of(const Problem& problem, const Schedule& schedule);
[[nodiscard]] Solution solution_of(const Problem& problem, const Individual& individual);

/// The operations that are skipped get the lowest priorities.
[[nodiscard]] Individual individual_of(const Problem& problem, ScoredSolution scored);

/// How often a lot goes from one plant to another.
[[nodiscard]] int plant_moves(const Problem& problem, const Solution& solution);

/// `solution` with the score of its earliest schedule. What does not fit before a fixed start is moved behind it, and
/// components are drawn forward to where they are needed.
[[nodiscard]] ScoredSolution scored(const Problem& problem, Solution solution);

}  // namespace isleplan::memetic
