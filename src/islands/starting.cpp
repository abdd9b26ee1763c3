#include "islands/starting.hpp"

#include <algorithm>
#include <utility>

#include "isleplan/model/errors.hpp"

namespace isleplan {
namespace {

void require(bool holds, const char* fault) {
    if (!holds) throw InputError(fault);
}

void check_settings(const EvolutionSettings& settings) {
    require(settings.islands >= 1, "there must be at least one island");
    require(settings.migration.interval >= 1, "the migration interval must be at least 1");
    require(settings.migration.migrants >= 0, "the number of migrants must not be negative");
    require(settings.round_generations >= 1, "a control round must have at least one generation");
    require(settings.budget.generations.value_or(0) >= 0, "the number of generations must not be negative");
    require(settings.edges == custom_topology(settings.edges, settings.islands),
            "the edges must be sorted, with no loops or doubles");
}

RunState empty_islands(const EvolutionSettings& settings) {
    RunState state;
    state.round_generations = settings.round_generations;
    state.islands.resize(settings.islands);
    for (int index = 0; index < settings.islands; ++index) state.islands[index].index = index;
    state.epochs_received.resize(settings.islands);
    for (const Edge& edge : settings.edges) state.links.push_back({edge});
    return state;
}

/// Whether every voyage that has left along this edge is either taken in or in flight.
bool accounted_for(const RunState& state, const Edge& edge, int interval) {
    const std::int64_t sent = std::max<std::int64_t>(state.islands[edge.from].generation, 0) / interval;
    const std::int64_t received = state.epochs_received[edge.to];
    for (std::int64_t epoch = received + 1; epoch <= sent; ++epoch) {
        const auto key = [](const Voyage& voyage) { return std::pair(voyage.epoch, voyage.source); };
        if (!std::ranges::binary_search(state.in_flight, std::pair(epoch, edge.from), {}, key)) return false;
    }
    return received <= sent;
}

void check_fit(const EvolutionSettings& settings, const RunState& state) {
    require(std::ssize(state.islands) == settings.islands && std::ssize(state.epochs_received) == settings.islands,
            "cannot resume: the saved run has another number of islands");
    require(std::ranges::equal(state.links, settings.edges, {}, &Link::edge),
            "cannot resume: the saved run has another topology");
    require(state.round_generations >= 1, "cannot resume: the saved run has no control rounds");
    const bool founded = std::ranges::min_element(state.islands, {}, &Island::generation)->generation >= 0;
    require(!founded || (!state.improvements.empty() && state.improvements.front().generation == 0),
            "cannot resume: the saved run has lost its improvements");
    for (const Edge& edge : settings.edges) {
        require(accounted_for(state, edge, settings.migration.interval),
                "cannot resume: the saved migrants do not fit the migration interval");
    }
}

}  // namespace

RunState starting_state(const EvolutionSettings& settings, std::optional<RunState> resume) {
    check_settings(settings);
    if (!resume) return empty_islands(settings);
    check_fit(settings, *resume);
    return std::move(*resume);
}

}  // namespace isleplan
