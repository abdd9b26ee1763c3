#pragma once

#include <vector>

#include "model/random.hpp"
#include "search/memetic/problem/problem.hpp"
#include "search/memetic/problem/solution.hpp"

namespace isleplan::memetic {

/// Which of the operations that wait for a free machine it takes. The plain rule, with all weights 0, takes the one
/// with the most work left after it or, where a sum is minimised, the least weighted modified due date. The weights
/// take times off that priority.
struct DispatchRule {
    double duration_weight = 0;  ///< For its own duration.
    double backlog_weight = 0;   ///< For the work that waits at the part's next machine.
    double setup_weight = 0;     ///< For its setup, times the number of operations that the machine has left.
    double noise = 0;            ///< The most that a part's priority is lowered at random, as a share of its work.
};

struct ScoredSolution {
    Solution solution;
    Score score = worst_score;
};

/// Simulates the shop under the whole timing rule, in about n log n steps. No machine idles while an operation waits
/// for it. `machine` is by operation; if it is empty, each part goes on to where its next operation would end soonest.
[[nodiscard]] ScoredSolution dispatch(const Problem& problem, const DispatchRule& rule, const Skipped& skipped,
                                      const std::vector<MachineId>& machine, Random& random);

}  // namespace isleplan::memetic
