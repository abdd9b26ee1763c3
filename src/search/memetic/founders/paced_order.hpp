#pragma once

#include <optional>

#include "search/memetic/problem/solution.hpp"
#include "search/search.hpp"

namespace isleplan::memetic {

/// A solution for a job shop without choices whose routes and machines each nearly fill `makespan`, and nothing for any
/// other. Such routes fix the time of each operation closely, while a dispatch rule, which never lets a machine wait,
/// soon departs from it.
[[nodiscard]] std::optional<ScoredSolution> paced_solution(const Problem& problem, Time makespan, const Halt& halt);

}  // namespace isleplan::memetic
