#pragma once

#include <memory>

#include "search/search.hpp"

namespace isleplan {

/// The memetic search: a small, spaced-out population whose every offspring is improved by local search.
[[nodiscard]] std::unique_ptr<Search> make_memetic(const Instance& instance, const SearchSettings& settings,
                                                   Score lower_bound, int threads);

[[nodiscard]] Defaults memetic_defaults(const Instance& instance, Objective objective);

}  // namespace isleplan
