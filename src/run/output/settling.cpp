#include "run/output/settling.hpp"

#include <algorithm>

#include "islands/mpi/bytes.hpp"

namespace isleplan {

Settling settling_on(const Ranks& ranks, const Instance& instance, const RunState& state, Time start_value) {
    const Time best = state.best.score.value;
    // A best that no whole generation had is from the one that was cut short.
    const auto gain =
        std::ranges::find(state.improvements, best, [](const GenerationTotals& own) { return own.score.value; });
    const double seconds = from_root(ranks, gain == state.improvements.end() ? state.seconds : gain->seconds);
    int at_best = 0;
    Time worst = best;
    for (const Island& island : state.islands) {
        if (island.generation < 0) continue;
        at_best += island.best.score.value == best ? 1 : 0;
        worst = std::max(worst, island.best.score.value);
    }
    return {best < start_value ? std::optional(seconds) : std::nullopt, from_root(ranks, at_best),
            instance.in_units(from_root(ranks, worst))};
}

}  // namespace isleplan
