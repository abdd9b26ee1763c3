#include "islands/evolve.hpp"

#include <exception>
#include <utility>

#include "islands/archipelago.hpp"
#include "islands/control/balance.hpp"
#include "islands/control/stopping.hpp"
#include "islands/mpi/bytes.hpp"

namespace isleplan {
namespace {

/// What every rank learns of the result.
struct Summary {
    Stop stop = Stop::running;
    std::int64_t generations = 0;
    std::int64_t evaluations = 0;
    double seconds = 0;
    Individual best;
};

auto fields(Is<Summary> auto& it) {
    auto& [stop, generations, evaluations, seconds, best] = it;
    return std::tie(stop, generations, evaluations, seconds, best);
}

void broadcast_summary(const Ranks& ranks, RunState& state) {
    Summary summary =
        from_root(ranks, Summary{state.stop, state.generations, state.evaluations, state.seconds, state.best});
    std::tie(state.stop, state.generations, state.evaluations, state.seconds, state.best) = fields(summary);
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

/// Sends each rank its part of rank 0's state. Rank 0's own is never packed, here or in `collect`.
RankState deal(const Ranks& ranks, RunState state, const Layout& layout) {
    std::vector<RankState> rank_states;
    std::vector<std::string> bytes;
    ranks.agree([&] {
        if (ranks.rank() != 0) return;
        rank_states = split_state(std::move(state), layout);
        bytes.resize(rank_states.size());
        for (std::size_t rank = 1; rank < rank_states.size(); ++rank)
            bytes[rank] = packed(std::exchange(rank_states[rank], {}));
    });
    const std::string mine = ranks.scatter(std::move(bytes));
    RankState rank_state;
    ranks.agree([&] { rank_state = ranks.rank() == 0 ? std::move(rank_states[0]) : unpacked<RankState>(mine); });
    return rank_state;
}

/// Gathers the whole state on rank 0.
RunState collect(const Ranks& ranks, const Archipelago& archipelago, Stop stop) {
    const double seconds = archipelago.seconds();
    std::vector<RankState> rank_states;
    std::string mine;
    ranks.agree([&] {
        if (ranks.rank() == 0) {
            rank_states.push_back(archipelago.rank_state());
        } else {
            mine = packed(archipelago.rank_state());
        }
    });
    std::vector<std::string> bytes = ranks.gather(std::move(mine));
    RunState state;
    ranks.agree([&] {
        if (ranks.rank() != 0) return;
        for (int rank = 1; rank < ranks.size(); ++rank)
            rank_states.push_back(unpacked<RankState>(std::exchange(bytes[rank], {})));
        state = join_rank_states(std::move(rank_states), stop, seconds);
    });
    return state;
}

/// A rank that has islands. All calls are collective, and only rank 0 gives or gets a whole state.
class WorkingRank {
public:
    WorkingRank(const Ranks& ranks, Search& search, const EvolutionSettings& settings, const Observer& observer,
                StopBroadcast& stop_broadcast, int all_ranks)
        : ranks_(ranks),
          round_ranks_(ranks.split(0)),
          search_(search),
          settings_(settings),
          observer_(observer),
          stop_broadcast_(stop_broadcast),
          all_ranks_(all_ranks),
          layout_(Layout::even(ranks.size(), settings.islands)) {}

    /// Evolves from one pause to the next until the run ends.
    RunState work(RunState start) {
        RankState own = deal(ranks_, std::move(start), layout_);
        PauseTimer pauses(settings_, own.start, ranks_.size());
        std::optional<Archipelago> archipelago;
        for (settle(archipelago, std::move(own), pauses);;) {
            const Stop stop = archipelago->run_to_pause();
            if (stop != Stop::running) return whole_state(*archipelago, stop);
            if (pauses.taken().saves) save(*archipelago);
            if (pauses.taken().balances && change_layout(archipelago->time().search))
                settle(archipelago, deal_again(*archipelago), pauses);
        }
    }

private:
    void settle(std::optional<Archipelago>& archipelago, RankState own, PauseTimer& pauses) const {
        ranks_.agree([&] {
            archipelago.emplace(ranks_, round_ranks_, search_, settings_, observer_, stop_broadcast_, pauses,
                                std::move(own));
        });
    }

    [[nodiscard]] RunState whole_state(const Archipelago& archipelago, Stop stop) const {
        RunState state = collect(ranks_, archipelago, stop);
        if (ranks_.rank() == 0) state.rank_times.resize(all_ranks_);
        return state;
    }

    void save(Archipelago& archipelago) const {
        const Stopwatch writing;
        const RunState state = whole_state(archipelago, Stop::running);
        ranks_.agree([&] {
            if (ranks_.rank() == 0 && observer_.checkpoint) observer_.checkpoint(state);
        });
        archipelago.add_writing_time(writing.seconds());
    }

    /// Returns whether the ranks' speeds since the last call ask for another layout.
    bool change_layout(double searched) {
        std::vector<double> seconds;
        for (const std::string& bytes : ranks_.gather(packed(searched - std::exchange(searched_before_, searched))))
            seconds.push_back(unpacked<double>(bytes));
        const Layout better = from_root(ranks_, ranks_.rank() == 0 ? balanced(layout_, seconds) : Layout{});
        return std::exchange(layout_, better) != better;
    }

    /// This is a resumption without a file, and so changes no result. Only the clocks run on.
    [[nodiscard]] RankState deal_again(const Archipelago& archipelago) const {
        const Stopwatch waited;
        RankState own = deal(ranks_, whole_state(archipelago, Stop::running), layout_);
        own.start.seconds = archipelago.seconds();
        own.time = archipelago.time();
        own.time.waiting += waited.seconds();
        return own;
    }

    Ranks ranks_;
    Ranks round_ranks_;
    Search& search_;
    const EvolutionSettings& settings_;
    const Observer& observer_;
    StopBroadcast& stop_broadcast_;
    int all_ranks_;
    Layout layout_;
    double searched_before_ = 0;
};

}  // namespace

RunState evolve(const Ranks& ranks, Search& search, const EvolutionSettings& settings, const Observer& observer,
                std::optional<RunState> resume) {
    RunState start;
    ranks.agree([&] {
        if (ranks.rank() == 0) start = resume ? std::move(*resume) : empty_islands(settings);
    });

    const bool idle = ranks.rank() >= settings.islands;
    const Ranks working_ranks = ranks.split(idle ? 1 : 0);
    StopBroadcast stop_broadcast(ranks.split(0), observer);
    RunState state;
    std::exception_ptr failure;
    try {
        if (idle) {
            stop_broadcast.stand_by();
        } else {
            state = WorkingRank(working_ranks, search, settings, observer, stop_broadcast, ranks.size())
                        .work(std::move(start));
        }
    } catch (...) {
        failure = std::current_exception();
    }
    stop_broadcast.close();
    ranks.agree([&] {
        if (failure) std::rethrow_exception(failure);
    });
    state.stop = final_verdict(settings, state);
    broadcast_summary(ranks, state);
    return state;
}

}  // namespace isleplan
