#pragma once

#include <cstdint>
#include <vector>

#include "islands/settings.hpp"
#include "search/island.hpp"

namespace isleplan {

/// One island after one generation.
struct Sample {
    std::int64_t generation = 0;
    std::int64_t island = 0;
    Time best = 0;  ///< This and the mean are values of the objective.
    double mean = 0;
    double diversity = 0;
    std::int64_t evaluations = 0;  ///< Only this island's are counted.
    double seconds = 0;

    bool operator==(const Sample&) const = default;
};

/// The totals of one generation, over all islands or over those that have finished it so far.
struct GenerationTotals {
    std::int64_t generation = -1;
    std::int64_t island = 0;  ///< The first island that holds the best score.
    Score score = worst_score;
    std::int64_t evaluations = 0;  ///< The sum over the islands.
    double seconds = 0;            ///< When the last of them finished the generation.

    bool operator==(const GenerationTotals&) const = default;
};

/// An edge of the topology and the migrants it has carried.
struct Link {
    Edge edge;
    std::int64_t sent = 0;
    std::int64_t accepted = 0;
    std::int64_t improved = 0;  ///< These became the receiver's best on arrival.
    /// The receiver's new bests that were a migrant of this edge on arrival, or had one as a parent.
    std::int64_t led_to_best = 0;

    bool operator==(const Link&) const = default;
};

/// The migrants that an island sent along each of its edges at the end of an epoch. Epochs count from 1.
struct MigrantBatch {
    std::int64_t epoch = 0;
    int source = 0;
    std::vector<Individual> migrants;

    bool operator==(const MigrantBatch&) const = default;
};

auto fields(Is<MigrantBatch> auto& it) {
    auto& [epoch, source, migrants] = it;
    return std::tie(epoch, source, migrants);
}

/// Where a rank's seconds went since the run last started or resumed.
struct RankTime {
    double search = 0;
    double waiting = 0;  ///< Waiting for migrants, control rounds and pauses, and for islands that change ranks.
    double writing = 0;  ///< Gathering and saving periodic checkpoints.

    bool operator==(const RankTime&) const = default;
};

/// A run at one moment: its result so far, and all that it needs to go on. The clock and signals find islands at
/// different generations; every other stop and every periodic checkpoint finds them level.
struct RunState {
    Stop stop = Stop::running;
    std::int64_t generations = 0;  ///< The slowest island's, or 0 before its founders.
    std::int64_t evaluations = 0;  ///< After the clock or a signal, this includes unfinished generations.
    double seconds = 0;
    Individual best;  ///< There always is one. After the clock or a signal it may come from an unfinished generation.

    /// Whole rows, by generation and then island, up to the slowest island. There may be none. The rows are bounded in
    /// number: their stride doubles as the run grows, and the last generation has one if the islands are level.
    std::vector<Sample> trace;
    std::vector<GenerationTotals> improvements;  ///< Each generation that set a new best, up to the slowest island.
    std::vector<Link> links;                     ///< Indexed by edge.
    std::vector<RankTime> rank_times;

    // The rest is needed only to resume.
    std::vector<Island> islands;
    std::vector<std::int64_t> epochs_received;  ///< For each island, the last epoch that it has taken in, or 0.
    /// The batches that some neighbour has yet to take in, sorted by epoch and source.
    std::vector<MigrantBatch> in_flight;
    std::vector<Sample> samples_ahead;           ///< The samples of islands past the trace's last row.
    std::vector<GenerationTotals> round_totals;  ///< The control rounds under way, by generation.
    int round_generations = 1;

    bool operator==(const RunState&) const = default;
};

}  // namespace isleplan
