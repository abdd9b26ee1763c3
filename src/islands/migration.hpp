#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "isleplan/islands/state.hpp"

namespace isleplan {

/// Copies of those who leave the island at the end of an epoch.
[[nodiscard]] std::vector<Individual> choose_emigrants(const Island& island, const MigrationSettings& settings,
                                                       std::uint64_t seed);

/// A migrant at the shore, and the link that it came by.
struct Arrival {
    const Individual* migrant = nullptr;
    Link* link = nullptr;
};

/// The rule of acceptance. Arrivals queue by makespan, then source; copies of residents are turned away; the rest
/// replace at most half the population, and never its best. Counts the accepted and the improving on their links.
void take_in(Island& island, std::span<Arrival> arrivals, const MigrationSettings& settings, std::uint64_t seed);

}  // namespace isleplan
