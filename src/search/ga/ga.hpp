#pragma once

#include <memory>

#include "search/search.hpp"

namespace isleplan {

/// The paper's genetic algorithm.
[[nodiscard]] std::unique_ptr<Search> make_ga(const Instance& instance, const SearchSettings& settings, int threads);

}  // namespace isleplan
