#pragma once

#include <string>

#include "islands/state/run_state.hpp"
#include "search/settings.hpp"

// A checksum shows that a file is as it was written, not that its writer was sound. The search trusts its state, so
// these two functions check it first. Each returns the first fault, or nothing.
namespace isleplan {

/// Whether every index and count in `state` is within its range.
[[nodiscard]] std::string fault_in_state(const RunState& state, const Instance& instance);

/// Whether such a state has the shape that the settings give a run.
[[nodiscard]] std::string fault_in_state(const RunState& state, const Instance& instance, const SearchSettings& search,
                                         const EvolutionSettings& evolution);

}  // namespace isleplan
