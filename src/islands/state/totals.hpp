#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "islands/state/run_state.hpp"

namespace isleplan {

/// Adds the totals of further islands, at the same generation, to `sum`. The order makes no difference.
void add_totals(GenerationTotals& sum, const GenerationTotals& more);

/// The end of the oldest control round that can still decide a stop, when the slowest island is at this generation.
[[nodiscard]] std::int64_t oldest_open_round(std::int64_t slowest, int round_generations);

/// Appends a whole generation's totals if it set a new best. Noting one twice does no harm.
void note_improvement(std::vector<GenerationTotals>& improvements, const GenerationTotals& totals);

/// The last of the improvements made by this generation. The founders always make one.
[[nodiscard]] const GenerationTotals& best_by(std::span<const GenerationTotals> improvements, std::int64_t generation);

}  // namespace isleplan
