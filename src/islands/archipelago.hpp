#pragma once

#include <cstdint>
#include <vector>

#include "islands/control/rounds.hpp"
#include "islands/control/stop_broadcast.hpp"
#include "islands/migration/migrant_exchange.hpp"
#include "islands/migration/migration.hpp"
#include "islands/observer.hpp"
#include "islands/state/rank_state.hpp"
#include "islands/state/trace.hpp"

namespace isleplan {

/// One rank's islands, and the loop that evolves them.
class Archipelago {
public:
    /// `ranks` all have islands, and `round_ranks` is a second communicator of the same ranks.
    Archipelago(const Ranks& ranks, const Ranks& round_ranks, Search& search, const EvolutionSettings& settings,
                const Observer& observer, StopBroadcast& stop_broadcast, RankState rank_state);

    /// Collective: evolves until the run ends, or until a checkpoint is due, which gives `running`. All ranks return
    /// or throw the same, with no message under way.
    Stop run_to_checkpoint();

    /// This rank's part of the state, between legs.
    [[nodiscard]] RankState rank_state() const;

    [[nodiscard]] double seconds() const { return clock_.seconds(); }
    void add_writing_time(double seconds) { time_.writing += seconds; }

private:
    Stop evolve_until_stop();
    std::optional<Stop> close_round();
    void report_progress();
    bool should_halt();
    bool receive_migrants();
    bool advance();
    void send_migrants(const Island& island);
    void find_slowest();

    /// False if the stop_broadcast cut the wait short.
    template <typename Condition>
    bool await(Condition done);

    Ranks ranks_;
    Search& search_;
    const EvolutionSettings& settings_;
    const Observer& observer_;
    StopBroadcast& stop_broadcast_;
    Halt halt_ = [this] { return should_halt(); };
    StartPoint start_;
    Stopwatch clock_;

    std::vector<Island> islands_;
    std::vector<Traffic> traffic_;
    std::vector<Link> inbound_;
    std::vector<Individual> unfinished_bests_;
    MigrantExchange exchange_;
    Rounds rounds_;
    Trace trace_;
    RankTime time_;

    std::int64_t generation_ = -1;   ///< Of the slowest islands here. They differ only just after a resumption.
    std::vector<Island*> slowest_;   ///< The islands at that generation.
    std::vector<Arrival> arrivals_;  ///< Scratch.
    std::int64_t resumed_at_;        ///< No stop comes before this generation, and no checkpoint until after it.
    double last_checkpoint_;
    bool has_progress_ = false;  ///< Whether a control round has been agreed.
    double next_progress_ = 0;
};

}  // namespace isleplan
