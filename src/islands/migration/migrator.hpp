#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "islands/migration/migrant_exchange.hpp"
#include "islands/migration/migration.hpp"
#include "islands/migration/open_edges.hpp"
#include "islands/state/rank_state.hpp"
#include "search/search.hpp"

namespace isleplan {

/// Decides when one rank's islands send and receive migrants, and keeps the counts of their edges.
class Migrator {
public:
    /// Waits until a condition holds. It returns false if a stop cut the wait short.
    using Await = std::function<bool(const std::function<bool()>&)>;

    /// Moves the migration's members out of `state`. `settings` must outlive the migrator.
    Migrator(const Ranks& ranks, const EvolutionSettings& settings, RankState& state);

    /// Call this for each island that has just finished a generation, and then `send`.
    void after_generation(Island& island);
    void send() { exchange_.send(); }

    /// Lets `islands`, which are all of this rank's, take in the migrants that are due at `generation`. It returns
    /// false if it was halted, and each island has then taken in all of its migrants or none.
    [[nodiscard]] bool receive(std::span<Island> islands, std::int64_t generation, const Halt& halt,
                               const Await& await);

    /// Keeps the messages moving while the rank waits.
    void poll() { exchange_.poll(); }

    /// Collective: returns when no migrant is between ranks.
    void drain() { exchange_.drain(); }

    /// Copies the migration's members back into `state`.
    void save_to(RankState& state) const;

private:
    void emigrate(const Island& island, std::int64_t epoch);
    [[nodiscard]] bool gather_arrivals(const Island& island, std::int64_t epoch, const Await& await);
    [[nodiscard]] std::span<Link> links_to(const Island& island);
    [[nodiscard]] Traffic& traffic_of(const Island& island) { return traffic_[island.index - first_island_]; }

    const EvolutionSettings& settings_;
    int first_island_;
    int delay_;  ///< Migrants are taken in this many generations after they were sent.
    std::vector<Traffic> traffic_;
    std::vector<Link> inbound_;
    OpenEdges open_edges_;
    MigrantExchange exchange_;
    std::vector<Arrival> arrivals_;
};

}  // namespace isleplan
