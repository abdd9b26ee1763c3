#pragma once

#include <chrono>

#include "search/memetic/founders/simulation.hpp"

namespace isleplan::memetic {

/// How much goes into a founder.
struct Founding {
    int draws = 1;         ///< It is the best of this many draws of rules, plans and machines.
    int draws_by_due = 0;  ///< And of this many more for a sum, which are much quicker.
    bool paces = false;    ///< Whether `paced_solution` is tried too.
    /// How long the plain rules go on after a halt. That is enough for a job shop of a million operations.
    std::chrono::milliseconds grace{800};
};

/// The plans of least work. With noise, each operation's work is raised a little at random.
[[nodiscard]] Skipped draw_plans(const Problem& problem, bool has_noise, Random& random);

/// An island's first founder. It is never worse than the plain dispatch rule or than the schedule to start from, so it
/// applies that rule even after a halt. Only when the grace is over does it book the rest in haste.
[[nodiscard]] ScoredSolution first_founder(const Problem& problem, Founding founding,
                                           const std::optional<Schedule>& start_from, Random& random, const Halt& halt);

/// Any other founder, or nothing if a halt came before it.
[[nodiscard]] std::optional<ScoredSolution> random_founder(const Problem& problem, Founding founding,
                                                           Time least_makespan, Random& random, const Halt& halt);

}  // namespace isleplan::memetic
