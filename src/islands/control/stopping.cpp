#include "islands/control/stopping.hpp"

#include <algorithm>
#include <array>

#include "islands/state/totals.hpp"

namespace isleplan {
namespace {

constexpr std::array<std::string_view, 8> stop_names{"running", "generations", "evaluations", "stall",
                                                     "time",    "target",      "optimal",     "signal"};

Stop goal_reached(const EvolutionSettings& settings, Score score) {
    if (score <= settings.lower_bound) return Stop::optimal;
    if (settings.budget.target && score.value <= *settings.budget.target) return Stop::target;
    return Stop::running;
}

}  // namespace

std::string_view stop_name(Stop stop) { return stop_names.at(static_cast<std::size_t>(stop)); }

std::optional<Stop> stop_named(std::string_view name) {
    const auto* const found = std::ranges::find(stop_names, name);
    if (found == stop_names.end()) return std::nullopt;
    return static_cast<Stop>(found - stop_names.begin());
}

Stop verdict(const EvolutionSettings& settings, std::span<const GenerationTotals> improvements,
             const GenerationTotals& totals) {
    const Budget& budget = settings.budget;
    const GenerationTotals& best = best_by(improvements, totals.generation);
    if (const Stop goal = goal_reached(settings, best.score); goal != Stop::running) return goal;
    if (budget.evaluations && totals.evaluations >= *budget.evaluations) return Stop::evaluations;
    if (budget.stall && totals.generation - best.generation >= *budget.stall) return Stop::stall;
    return Stop::running;
}

Stop final_verdict(const EvolutionSettings& settings, const RunState& state) {
    // An interrupted run is not over: resumed, it must end where the unbroken one does.
    if (state.stop == Stop::running || state.stop == Stop::signal) return state.stop;
    const Stop goal = goal_reached(settings, state.best.score);
    return goal == Stop::running ? state.stop : goal;
}

}  // namespace isleplan
