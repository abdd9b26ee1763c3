#pragma once

#include <cstdint>
#include <span>

#include "islands/state/run_state.hpp"

namespace isleplan {

/// Appends a whole generation's tally if it set a new best. Noting one twice does no harm.
void note_improvement(std::vector<Tally>& improvements, const Tally& tally);

/// The last of the improvements made by this generation. The founders always make one.
[[nodiscard]] const Tally& best_by(std::span<const Tally> improvements, std::int64_t generation);

/// The counted limit, other than generations, that the run had met by this tally; `running` if none. It ignores later
/// improvements, so that a resumed run judges an old round as the unbroken run did.
[[nodiscard]] Stop verdict(const EvolutionSettings& settings, std::span<const Tally> improvements, const Tally& tally);

/// Why a run ended, in the light of its last generations, which no control round has judged.
[[nodiscard]] Stop final_verdict(const EvolutionSettings& settings, const RunState& state);

}  // namespace isleplan
