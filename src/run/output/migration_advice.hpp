#pragma once

#include <optional>
#include <string>

#include "islands/state/run_state.hpp"
#include "isleplan/run/options.hpp"

// Warnings that the topology and the migration options made no difference, so that nobody draws a conclusion about
// them. Their text holds no figure of the run, which lets a study give each only once.
namespace isleplan {

/// Whether the user has set the topology or any migration option.
[[nodiscard]] bool sets_migration(const Options& given);

[[nodiscard]] std::optional<std::string> lone_island_warning(const EvolutionSettings& settings);

/// Warns if the run has ended before any migrant landed. A run that has no edges or sends nobody means to be isolated.
[[nodiscard]] std::optional<std::string> no_migrant_warning(const EvolutionSettings& settings, const RunState& state);

}  // namespace isleplan
