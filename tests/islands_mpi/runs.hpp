#pragma once

#include <gtest/gtest.h>

#include <optional>
#include <string_view>
#include <utility>

#include "islands/evolve.hpp"
#include "islands_mpi/toy_search.hpp"

namespace isleplan::test {

inline Ranks world() { return Ranks::duplicate(Communicator::world()); }
inline Ranks self() { return Ranks::duplicate(Communicator::self()); }
inline int world_rank() { return Communicator::world().rank(); }

inline EvolutionSettings settings_for(int islands, std::string_view topology, const Budget& budget) {
    EvolutionSettings settings;
    settings.islands = islands;
    settings.edges = make_topology(topology, islands, settings.seed);
    settings.migration = {.interval = 3, .migrants = 2};
    settings.round_generations = 4;
    settings.budget = budget;
    return settings;
}

inline Budget generations(std::int64_t count) {
    Budget budget;
    budget.generations = count;
    return budget;
}

/// Evolves on the first `ranks` ranks of the world, so rank 0 always gets the whole state.
inline RunState evolve_on(int ranks, Search& search, const EvolutionSettings& settings, const Observer& observer = {},
                          std::optional<RunState> resume = std::nullopt) {
    const bool takes_part = world_rank() < ranks;
    const Ranks group = world().split(takes_part ? 0 : 1);
    return takes_part ? evolve(group, search, settings, observer, std::move(resume)) : RunState{};
}

inline RunState toy_run(int ranks, const EvolutionSettings& settings, std::optional<RunState> resume = std::nullopt) {
    ToySearch search;
    return evolve_on(ranks, search, settings, {}, std::move(resume));
}

/// The state without its timings, which no seed decides.
inline RunState timeless(RunState state) {
    state.seconds = 0;
    state.rank_times.clear();
    for (Sample& sample : state.trace) sample.seconds = 0;
    for (GenerationTotals& totals : state.improvements) totals.seconds = 0;
    for (GenerationTotals& totals : state.round_totals) totals.seconds = 0;
    return state;
}

inline void expect_same_run(const RunState& one, const RunState& other) {
    if (world_rank() != 0) return;
    EXPECT_EQ(stop_name(one.stop), stop_name(other.stop));
    EXPECT_EQ(one.generations, other.generations);
    EXPECT_TRUE(one.best == other.best);
    EXPECT_TRUE(one.links == other.links);
    EXPECT_TRUE(timeless(one) == timeless(other));
}

}  // namespace isleplan::test
