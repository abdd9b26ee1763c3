#pragma once

#include <functional>
#include <memory>

#include "model/fixed/remainder.hpp"
#include "search/search.hpp"

namespace isleplan::memetic {

/// Makes a search for a remainder that has parts. The settings and the lower bound are in its terms.
using RemainderSearchMaker = std::function<std::unique_ptr<Search>(const Remainder&, SearchSettings, Score)>;

/// A search of `instance` that leaves the work to one of its remainder. Islands keep the operations and the times of
/// the instance itself, and are translated for each generation.
[[nodiscard]] std::unique_ptr<Search> search_of_remainder(const Instance& instance, const SearchSettings& settings,
                                                          Score lower_bound, const RemainderSearchMaker& make);

}  // namespace isleplan::memetic
