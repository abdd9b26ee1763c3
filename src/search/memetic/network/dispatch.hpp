#pragma once

#include <optional>

#include "model/random.hpp"
#include "search/memetic/network/rules.hpp"
#include "search/memetic/problem/solution.hpp"
#include "search/search.hpp"

namespace isleplan::memetic::network {

/// How a founder is built. The defaults are the plain rule.
struct DispatchRule {
    double work_weight = 1.5;     ///< On the work that a mode takes beyond the least, against the time of its end.
    double urgency_weight = 0.3;  ///< On when an operation has to start, against when it can.
    double stagger = 0;           ///< From 0, where orders go by their own due dates, to 1, where they take turns.
    double ratio_weight = 0;      ///< How far orders of little work for their weight go ahead in those turns.
    double noise = 0;             ///< In those turns, as a share of the time that all work takes.

    [[nodiscard]] static DispatchRule drawn(Random& random);
};

/// Appends the operations one by one, each time the one that is the most urgent of those that can start soon. After a
/// halt it looks at no others than the most urgent, which is quick.
[[nodiscard]] ScoredSolution dispatched(const Rules& rules, DispatchRule rule, const Skipped& skipped, Random& random,
                                        const Halt& halt);

}  // namespace isleplan::memetic::network
