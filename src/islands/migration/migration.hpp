#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "islands/state/run_state.hpp"

namespace isleplan {

/// Returns copies of the individuals that the island sends at the end of an epoch.
[[nodiscard]] std::vector<Individual> choose_emigrants(const Island& island, const MigrationSettings& settings,
                                                       std::uint64_t seed);

/// Counts the island's new best once on each link that brought one of its parents, and clears `best_senders`.
void credit_best_senders(Island& island, std::span<Link> inbound);

/// A migrant that waits to be taken in, and the link that it came by.
struct Arrival {
    const Individual* migrant = nullptr;
    Link* link = nullptr;
};

/// The rule of acceptance: arrivals that copy no resident enter, by score and then by source, until they are half
/// the population. Its best resident stays. Those that enter are marked with their sender and counted on their links.
void take_in(Island& island, std::span<Arrival> arrivals, const MigrationSettings& settings, std::uint64_t seed);

}  // namespace isleplan
