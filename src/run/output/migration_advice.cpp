#include "run/output/migration_advice.hpp"

#include <algorithm>

#include "run/options/option_specs.hpp"

namespace isleplan {

bool sets_migration(const Options& given) {
    return given.has("topology") || std::ranges::any_of(migration_options, [&](auto name) { return given.has(name); });
}

std::optional<std::string> lone_island_warning(const EvolutionSettings& settings) {
    if (settings.islands > 1) return std::nullopt;
    return "the topology and the migration options have no effect on one island; raise --islands";
}

std::optional<std::string> no_migrant_warning(const EvolutionSettings& settings, const RunState& state) {
    const auto has_migrants = [&](const Edge& edge) { return settings.migration_of(edge.from).migrants > 0; };
    if (state.stop == Stop::signal || std::ranges::none_of(settings.edges, has_migrants)) return std::nullopt;
    const auto has_delivered = [&](const Edge& edge) { return state.epochs_received[edge.to] > 0; };
    if (std::ranges::any_of(settings.edges, has_delivered)) return std::nullopt;
    return "the run ended before any migrant landed, so the topology and the migration options had no effect; "
           "lower --migration-interval or run for longer";
}

}  // namespace isleplan
