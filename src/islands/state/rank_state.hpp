#pragma once

#include <cstdint>
#include <vector>

#include "islands/mpi/layout.hpp"
#include "islands/state/run_state.hpp"

namespace isleplan {

/// Where the run as a whole stood when it started or resumed.
struct StartPoint {
    std::int64_t slowest = -1;  ///< The generations of the slowest and the fastest island.
    std::int64_t fastest = -1;
    std::int64_t evaluations = 0;
    double seconds = 0;
    int round_generations = 1;
};

/// What an island has sent and taken in.
struct Traffic {
    std::vector<std::int64_t> sent;  ///< Along each of its edges, in their order.
    std::int64_t epochs_received = 0;
};

auto fields(Is<Traffic> auto& it) {
    auto& [sent, epochs_received] = it;
    return std::tie(sent, epochs_received);
}

/// One rank's part of a RunState.
struct RankState {
    StartPoint start;
    Layout layout;
    std::vector<Island> islands;
    std::vector<Traffic> traffic;  ///< Indexed by island.
    std::vector<Link> inbound;     ///< The links to these islands, sorted by receiver.
    std::vector<MigrantBatch> in_flight;
    std::vector<Sample> samples;
    std::vector<GenerationTotals> round_totals;
    std::vector<GenerationTotals> improvements;
    std::vector<Individual> unfinished_bests;  ///< The bests of halted generations may be reported, but never evolved.
    std::int64_t unfinished_evaluations = 0;
    RankTime time;
};

auto fields(Is<RankState> auto& it) {
    auto& [start, layout, islands, traffic, inbound, in_flight, samples, round_totals, improvements, unfinished_bests,
           unfinished_evaluations, time] = it;
    return std::tie(start, layout, islands, traffic, inbound, in_flight, samples, round_totals, improvements,
                    unfinished_bests, unfinished_evaluations, time);
}

/// Deals a state out to the ranks of a layout.
[[nodiscard]] std::vector<RankState> split_state(RunState state, const Layout& layout);

/// Puts the states of all ranks together, in a form that does not depend on how many they were.
[[nodiscard]] RunState join_rank_states(std::vector<RankState> rank_states, Stop stop, double seconds);

}  // namespace isleplan
