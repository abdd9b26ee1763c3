#pragma once

#include <algorithm>
#include <cstdint>

namespace isleplan {

/// The islands of one rank are a block of neighbouring indices, and the blocks differ in size by at most one. Where
/// ranks outnumber islands, the last ranks have none.
struct IslandRange {
    int first = 0;
    int count = 0;

    [[nodiscard]] bool contains(std::int64_t island) const { return island >= first && island < first + count; }
};

[[nodiscard]] inline IslandRange islands_of_rank(int rank, int ranks, int islands) {
    const auto first_of = [&](std::int64_t other) {
        return static_cast<int>(std::min<std::int64_t>(other * islands / std::min(ranks, islands), islands));
    };
    return {first_of(rank), first_of(rank + 1) - first_of(rank)};
}

[[nodiscard]] inline int rank_of_island(std::int64_t island, int ranks, int islands) {
    return static_cast<int>(((island + 1) * std::min(ranks, islands) - 1) / islands);
}

}  // namespace isleplan
