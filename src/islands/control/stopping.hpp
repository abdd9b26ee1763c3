#pragma once

#include <cstdint>
#include <span>

#include "islands/state/run_state.hpp"

namespace isleplan {

/// Returns the counted limit, other than generations, that the run had met at `totals`, or else `running`. It ignores
/// later improvements, so that a resumed run judges an old round as the unbroken run did.
[[nodiscard]] Stop verdict(const EvolutionSettings& settings, std::span<const GenerationTotals> improvements,
                           const GenerationTotals& totals);

/// Why a run ended, in the light of its last generations, which no control round has judged.
[[nodiscard]] Stop final_verdict(const EvolutionSettings& settings, const RunState& state);

}  // namespace isleplan
