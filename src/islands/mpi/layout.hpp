#pragma once

#include <algorithm>
#include <cstdint>
#include <tuple>
#include <vector>

#include "model/fields.hpp"

namespace isleplan {

/// The islands of one rank are a block of neighbouring indices.
struct IslandRange {
    int first = 0;
    int count = 0;

    [[nodiscard]] bool contains(std::int64_t island) const { return island >= first && island < first + count; }
};

/// A run starts with blocks that differ in size by at most one. Where ranks outnumber islands, the last ranks have
/// none.
[[nodiscard]] inline IslandRange even_share(int rank, int ranks, int islands) {
    const auto first_of = [&](std::int64_t other) {
        return static_cast<int>(std::min<std::int64_t>(other * islands / std::min(ranks, islands), islands));
    };
    return {first_of(rank), first_of(rank + 1) - first_of(rank)};
}

/// Which rank has which islands. Only ranks with islands count.
struct Layout {
    std::vector<int> ends;  ///< By rank, the index after its last island.

    [[nodiscard]] static Layout even(int ranks, int islands) {
        Layout layout;
        for (int rank = 1; rank <= std::min(ranks, islands); ++rank)
            layout.ends.push_back(even_share(rank, ranks, islands).first);
        return layout;
    }

    [[nodiscard]] int ranks() const { return static_cast<int>(ends.size()); }
    [[nodiscard]] int islands() const { return ends.back(); }

    [[nodiscard]] IslandRange islands_of(int rank) const {
        const int first = rank == 0 ? 0 : ends[rank - 1];
        return {first, ends[rank] - first};
    }

    [[nodiscard]] int rank_of(std::int64_t island) const {
        return static_cast<int>(std::ranges::upper_bound(ends, island) - ends.begin());
    }

    bool operator==(const Layout&) const = default;
};

auto fields(Is<Layout> auto& it) { return std::tie(it.ends); }

}  // namespace isleplan
