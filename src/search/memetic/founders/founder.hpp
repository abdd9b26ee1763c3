#pragma once

#include "search/memetic/founders/simulation.hpp"
#include "search/memetic/tuning.hpp"
#include "search/search.hpp"

namespace isleplan::memetic {

/// Builds founder `number` of an island. The first is never worse than the plain dispatch rule or than the schedule to
/// start from, even after a halt. The others come from rules and plans that are drawn at random.
[[nodiscard]] ScoredSolution make_founder(const Problem& problem, const SearchSettings& settings, int number,
                                          Time least_makespan, const Tuning& tuning, Random& random, const Halt& halt);

}  // namespace isleplan::memetic
