#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "search/memetic/population/distance.hpp"
#include "search/search.hpp"

namespace isleplan::memetic {

struct Survival {
    int count = 1;
    int elite = 1;             ///< So many of the best survive however close they are.
    std::int64_t spacing = 1;  ///< The distance that the others should keep from every better survivor.
    Metric metric = Metric::neighbours;
    /// If not, migrants leave, but the survivors keep their distance from the better ones all the same.
    bool migrants_stay = true;
};

/// The distance that survivors must keep. It narrows through each era and then opens again, so that a run of any length
/// both explores and converges.
struct Spacing {
    Metric metric = Metric::neighbours;
    double widest = 0;
    double narrowest = 0;
    int first_era = 1;  ///< In generations. Each era is twice as long as the one before.

    [[nodiscard]] std::int64_t in(std::int64_t generation) const;
};

/// Takes the best candidates that keep their distance and then, while there is room, the most distant of the rest.
/// Of equals the earlier one is taken. Returns their places among the candidates, or nothing after a halt.
[[nodiscard]] std::optional<std::vector<std::size_t>> survivors(std::span<const Individual* const> candidates,
                                                                Survival rule, int machine_count, const Halt& halt);

}  // namespace isleplan::memetic
