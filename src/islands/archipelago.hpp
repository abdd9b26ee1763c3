#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "islands/control/best_relay.hpp"
#include "islands/control/pause_timer.hpp"
#include "islands/control/progress_reporter.hpp"
#include "islands/control/rounds.hpp"
#include "islands/control/stop_broadcast.hpp"
#include "islands/migration/migrator.hpp"
#include "islands/observer.hpp"
#include "islands/state/rank_state.hpp"
#include "islands/state/trace.hpp"

namespace isleplan {

/// One rank's islands, and the loop that evolves them.
class Archipelago {
public:
    /// `ranks` all have islands, and `round_ranks` is a second communicator of the same ranks.
    Archipelago(const Ranks& ranks, const Ranks& round_ranks, Search& search, const EvolutionSettings& settings,
                const Observer& observer, StopBroadcast& stop_broadcast, PauseTimer& pauses, RankState rank_state);

    /// Collective: evolves until the run ends, or until a pause is due, which gives `running`. All ranks return
    /// or throw the same, with no message under way.
    Stop run_to_pause();

    /// Returns this rank's part of the state. Call it only after `run_to_pause` has returned.
    [[nodiscard]] RankState rank_state() const;

    [[nodiscard]] double seconds() const { return clock_.seconds(); }
    [[nodiscard]] RankTime time() const { return time_; }
    void add_writing_time(double seconds) { time_.writing += seconds; }

private:
    Stop evolve_until_stop();
    Stop agree_on_stop(Stop own);
    std::optional<Stop> close_round();
    bool receive_migrants();
    bool advance();
    void find_slowest();
    bool should_halt();
    bool await(const std::function<bool()>& done);

    Ranks ranks_;
    Search& search_;
    const EvolutionSettings& settings_;
    StopBroadcast& stop_broadcast_;
    Halt halt_ = [this] { return should_halt(); };
    StartPoint start_;
    Stopwatch clock_;

    std::vector<Island> islands_;
    std::vector<Individual> unfinished_bests_;
    std::int64_t unfinished_evaluations_ = 0;
    Migrator migrator_;
    Rounds rounds_;
    Trace trace_;
    PauseTimer& pauses_;
    ProgressReporter progress_;
    BestRelay bests_;
    RankTime time_;

    /// The generation of this rank's slowest islands. Others are ahead of them only just after a resumption.
    std::int64_t generation_ = -1;
    std::vector<Island*> slowest_;
};

}  // namespace isleplan
