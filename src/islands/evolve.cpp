#include "islands/evolve.hpp"

#include <exception>
#include <utility>

#include "islands/archipelago.hpp"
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

/// Sends each rank its state from rank 0's list. Rank 0's own is never packed, here or in `collect`.
RankState deal(const Ranks& ranks, std::vector<RankState> rank_states) {
    std::vector<std::string> bytes(rank_states.size());
    ranks.agree([&] {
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

/// Evolves from one checkpoint to the next until the run ends. Only rank 0 gives `rank_states` and gets a result.
RunState work(const Ranks& working_ranks, Search& search, const EvolutionSettings& settings, const Observer& observer,
              StopBroadcast& stop_broadcast, std::vector<RankState> rank_states, int all_ranks) {
    const Ranks round_ranks = working_ranks.split(0);
    RankState rank_state = deal(working_ranks, std::move(rank_states));
    std::optional<Archipelago> archipelago;
    working_ranks.agree([&] {
        archipelago.emplace(working_ranks, round_ranks, search, settings, observer, stop_broadcast,
                            std::move(rank_state));
    });
    while (true) {
        const Stop stop = archipelago->run_to_checkpoint();
        const Stopwatch writing;
        RunState state = collect(working_ranks, *archipelago, stop);
        if (working_ranks.rank() == 0) state.rank_times.resize(all_ranks);
        if (stop != Stop::running) return state;
        working_ranks.agree([&] {
            if (working_ranks.rank() == 0 && observer.checkpoint) observer.checkpoint(state);
        });
        archipelago->add_writing_time(writing.seconds());
    }
}

}  // namespace

RunState evolve(const Ranks& ranks, Search& search, const EvolutionSettings& settings, const Observer& observer,
                std::optional<RunState> resume) {
    std::vector<RankState> rank_states;
    ranks.agree([&] {
        if (ranks.rank() != 0) return;
        RunState start = resume ? std::move(*resume) : empty_islands(settings);
        rank_states = split_state(std::move(start), std::min(ranks.size(), settings.islands));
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
            state =
                work(working_ranks, search, settings, observer, stop_broadcast, std::move(rank_states), ranks.size());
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
