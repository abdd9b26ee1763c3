#pragma once

#include <optional>
#include <span>

#include "model/random.hpp"
#include "search/memetic/problem/solution.hpp"
#include "search/search.hpp"

namespace isleplan::memetic {

/// Which of the operations that wait for a free machine it takes. With all weights 0, that is the one with the most
/// work left after it, or the one of least weighted modified due date. The weights take times off that priority.
struct DispatchRule {
    /// Parts that cost nothing then come last, by least work.
    bool by_due_dates = false;
    std::span<const Time> deliveries{};  ///< If given, they count as work that is left.
    /// If set, an operation waits for all of its machines. Otherwise it goes to the one where it should end soonest.
    bool shares_queues = false;
    double duration_weight = 0;  ///< For its own duration.
    double backlog_weight = 0;   ///< For the work that waits at the part's next machine.
    double setup_weight = 0;     ///< For its setup, times the number of operations that the machine has left.
};

/// Simulates the shop in about n log n steps. No machine idles while an operation waits for it. `machine` is by
/// operation, or empty to leave the machines to the rule. It returns nothing after a halt.
[[nodiscard]] std::optional<ScoredSolution> simulate(const Problem& problem, const DispatchRule& rule,
                                                     const Skipped& skipped, std::span<const MachineId> machine,
                                                     Random& random, const Halt& halt);

/// The same with the machines left to the rule, but after a halt it books what is left in haste, without the rule.
[[nodiscard]] ScoredSolution simulate_to_the_end(const Problem& problem, const DispatchRule& rule,
                                                 const Skipped& skipped, Random& random, const Halt& halt);

}  // namespace isleplan::memetic
