#pragma once

#include <algorithm>
#include <cstddef>

#include "search/island.hpp"

namespace isleplan::ga {

enum class Access { read, write };

/// Asks for the start of an individual's priorities, which often lie in the cache of another core. The processor
/// follows the rest of a long vector by itself.
template <Access Purpose = Access::read>
void prefetch(const Individual& individual) {
    constexpr std::size_t per_line = 64 / sizeof(Priority);
    const std::size_t wanted = std::min(individual.priority.size(), 16 * per_line);
    for (std::size_t at = 0; at < wanted; at += per_line) {
        __builtin_prefetch(&individual.priority[at], Purpose == Access::write ? 1 : 0);
    }
}

}  // namespace isleplan::ga
