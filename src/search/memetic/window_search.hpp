#pragma once

#include "search/memetic/offspring.hpp"

namespace isleplan::memetic {

/// Breeds the one offspring that an island of a large job shop has in a generation: its best member, spliced with any
/// migrants, and then improved in several windows of time by `threads` threads.
[[nodiscard]] Offspring search_windows(const OffspringContext& context, const Island& island, int threads,
                                       const Halt& halt);

}  // namespace isleplan::memetic
