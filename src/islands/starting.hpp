#pragma once

#include <optional>

#include "islands/state.hpp"

namespace isleplan {

/// The state to evolve from: `resume`, or else empty islands. Throws InputError if the settings make no sense, or if
/// `resume` does not fit them, since an island would then wait for ever for migrants that nobody sends.
[[nodiscard]] RunState starting_state(const EvolutionSettings& settings, std::optional<RunState> resume);

}  // namespace isleplan
