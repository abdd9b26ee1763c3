#pragma once

#include "search/memetic/method.hpp"
#include "search/memetic/problem/deliveries.hpp"
#include "search/memetic/problem/solution.hpp"

namespace isleplan::memetic {

/// The temperatures of one segment of a sum's annealing.
[[nodiscard]] Cooling cooling_for_sum(const Problem& problem, const Method& method, Time best_sum, Segment segment,
                                      Random& random);

/// How moves between plants are annealed away. Each counts as so much `work` that slower machines are gladly taken.
struct MoveSaving {
    explicit MoveSaving(const Problem& problem);

    Time work;
    Cooling cooling{0.1, 0.1};
    RuinMix ruins{.cluster = 4, .parts = 1, .plants = 2, .growth_rate = 0.5, .forcing_rate = 0.5};
};

/// `end` if it is better, or as good with fewer moves between plants.
[[nodiscard]] ScoredSolution with_fewer_moves(const Problem& problem, const ScoredSolution& start,
                                              const ScoredSolution& end);

/// The searches on the graph and on one sequence, as a method combines them. Each returns the best solution that it
/// met, unless its cooling goes on.
struct LocalSearch {
    const Problem& problem;
    const Method& method;
    Random& random;
    Effort& effort;
    Time best_makespan = 0;  ///< That of the best solution so far. A child's own says little before it is improved.

    /// Anneals for the least makespan, and then improves that by tabu search; or else exchanges parts between plants.
    [[nodiscard]] ScoredSolution shorten(const Solution& solution, const Deliveries& deliveries, double steps) const;

    /// Shortens a good solution without heating it.
    [[nodiscard]] ScoredSolution polish(const Solution& solution, const Deliveries& deliveries, double steps) const;

    /// Anneals for the least sum. `best_sum` sets the temperatures.
    [[nodiscard]] ScoredSolution lower_sum(const Solution& solution, Time best_sum, Segment segment) const;

    /// Anneals for the least makespan that keeps a sum at its bound.
    [[nodiscard]] ScoredSolution shorten_at_bound(const Solution& solution, double steps) const;

    /// Looks for a solution that is no worse, and has fewer moves between plants.
    [[nodiscard]] ScoredSolution save_plant_moves(const ScoredSolution& start, double steps) const;

    /// Anneals the sequence of one machine for the least sum. `best_sum` sets the temperatures.
    [[nodiscard]] ScoredSolution lower_sum_of_sequence(Solution solution, Time best_sum, double steps) const;
};

}  // namespace isleplan::memetic
