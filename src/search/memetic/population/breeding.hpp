#pragma once

#include "model/random.hpp"
#include "search/memetic/problem/problem.hpp"
#include "search/memetic/problem/solution.hpp"

namespace isleplan::memetic {

/// The mother's solution, in which a few random parts have the plan, the route, the machines and the places that the
/// father gives them.
[[nodiscard]] Solution crossover(const Problem& problem, const Solution& mother, const Solution& father,
                                 double fathers_share, Random& random);

/// Moves all operations of a random part earlier or later, in the order of their route, and onto random machines.
void scatter_part(const Problem& problem, Solution& solution, Random& random);

/// Gives a random part the places of another one, operation by operation. With `exchange` the other takes its places in
/// turn. A job shop's local search seldom finds such a change, since it moves one operation at a time.
void move_part(const Problem& problem, Solution& solution, bool exchange, Random& random);

}  // namespace isleplan::memetic
