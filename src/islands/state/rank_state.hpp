#pragma once

#include <cstdint>
#include <vector>

#include "islands/mpi/bytes.hpp"
#include "islands/state/run_state.hpp"

namespace isleplan {

/// Where the run as a whole stood when it started or resumed.
struct Outset {
    std::int64_t slowest = -1;  ///< Generations of islands.
    std::int64_t fastest = -1;
    double seconds = 0;
    int round_generations = 1;
};

/// What an island has sent and taken in.
struct Traffic {
    std::int64_t sent = 0;  ///< Along each of its edges.
    std::int64_t epochs_received = 0;
};

/// One rank's part of a RunState.
struct Share {
    Outset outset;
    std::vector<Island> islands;
    std::vector<Traffic> traffic;  ///< By island.
    std::vector<Link> inbound;     ///< The links to these islands, by receiver.
    std::vector<Voyage> in_flight;
    std::vector<Sample> samples;
    std::vector<Tally> tallies;
    std::vector<Tally> improvements;
    std::vector<Individual> unfinished_bests;  ///< Of halted generations: to report, never to evolve.
    RankTime time;
};

auto fields(Is<Share> auto& it) {
    return std::tie(it.outset, it.islands, it.traffic, it.inbound, it.in_flight, it.samples, it.tallies,
                    it.improvements, it.unfinished_bests, it.time);
}

/// Deals a state out to ranks that all have islands.
[[nodiscard]] std::vector<Share> split_state(RunState state, int ranks);

/// Puts the shares of all ranks together, in a form that does not depend on how many they were.
[[nodiscard]] RunState join_shares(std::vector<Share> shares, Stop stop, double seconds);

}  // namespace isleplan
