#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "islands/topology.hpp"
#include "isleplan/islands/stop.hpp"
#include "model/score.hpp"

namespace isleplan {

/// Which individuals an island sends. It sends copies, so they also stay.
enum class Emigrants { best, random };

/// Which residents the migrants replace. An island's best is never among them.
enum class Replacement { worst, random };

struct MigrationSettings {
    int interval = 1;  ///< The generations in an epoch, at least 1.
    int migrants = 1;  ///< How many go along each edge in each epoch.
    Emigrants emigrants = Emigrants::best;
    Replacement replacement = Replacement::worst;
};

/// When to stop: the first limit met ends the run. A resumed run counts them from its first start.
struct Budget {
    std::optional<std::int64_t> generations;
    std::optional<std::int64_t> evaluations;
    std::optional<std::int64_t> stall;  ///< Generations without a new best over all islands.
    std::optional<double> seconds;
    std::optional<Time> target;  ///< A value of the objective, in ticks.
};

/// The inverse of `stop_name`.
[[nodiscard]] std::optional<Stop> stop_named(std::string_view name);

/// What `evolve` is to do. It must be the same on every rank.
struct EvolutionSettings {
    std::uint64_t seed = 1;
    int islands = 1;
    std::vector<Edge> edges;  ///< From make_topology or custom_topology.
    MigrationSettings migration;
    int round_generations = 1;  ///< The length of a control round.
    Score lower_bound;          ///< Reaching it stops the run as `optimal`.
    Budget budget;
    /// The time between periodic checkpoints. With 0, every control round has one.
    std::optional<double> checkpoint_seconds;
    bool is_dynamic = false;  ///< Whether only the edges of a ring that is drawn for each epoch carry its migrants.
    /// Unless it is empty, it overrides `migration`, whose interval all islands share.
    std::vector<MigrationSettings> migration_by_island{};
    bool relays_bests = false;  ///< Whether rank 0's observer wants each new best.

    [[nodiscard]] const MigrationSettings& migration_of(int island) const {
        return migration_by_island.empty() ? migration : migration_by_island[island];
    }
};

}  // namespace isleplan
