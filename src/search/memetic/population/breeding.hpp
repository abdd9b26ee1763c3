#pragma once

#include "model/random.hpp"
#include "search/memetic/problem/problem.hpp"
#include "search/memetic/problem/solution.hpp"
#include "search/search.hpp"

namespace isleplan::memetic {

/// By part, whether it is among about `share` of them that are drawn at random. At least one is, and components go
/// with their product.
[[nodiscard]] std::vector<bool> random_parts(const Problem& problem, double share, Random& random);

/// By part, whether either parent has it in one random plant. A child that takes these from its father has that plant
/// just as he has it, sequences and all.
[[nodiscard]] std::vector<bool> parts_of_a_plant(const Problem& problem, const Solution& mother, const Solution& father,
                                                 Random& random);

/// The mother's solution, in which some parts have the plan, the route, the machines and the places that the father
/// gives them.
[[nodiscard]] Solution crossover(const Problem& problem, const Solution& mother, const Solution& father,
                                 const std::vector<bool>& from_father);

/// The best of a few solutions that begin as one of two does and end as the other does, or `one` if none is better.
/// Relatives that were improved at different times add their gains in this way.
[[nodiscard]] ScoredSolution best_splice(const Problem& problem, ScoredSolution one, const Solution& other,
                                         const Halt& halt);

/// Moves all operations of a random part earlier or later, in the order of their route, and onto random machines.
/// It is not for a solution with workers.
void scatter_part(const Problem& problem, Solution& solution, Random& random);

/// Gives a random part the places of another one, operation by operation. With `exchange` the other takes its places in
/// turn. A job shop's local search seldom finds such a change, since it moves one operation at a time.
void move_part(const Problem& problem, Solution& solution, bool exchange, Random& random);

}  // namespace isleplan::memetic
