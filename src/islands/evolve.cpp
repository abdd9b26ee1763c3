#include "islands/evolve.hpp"

#include <exception>
#include <utility>

#include "islands/archipelago.hpp"
#include "islands/control/stopping.hpp"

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

auto fields(Is<Summary> auto& it) { return std::tie(it.stop, it.generations, it.evaluations, it.seconds, it.best); }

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

/// Rank 0's shares, dealt out. Its own is never packed, here or in `collect`.
Share deal(const Ranks& ranks, std::vector<Share> shares) {
    std::vector<std::string> bytes(shares.size());
    ranks.agree([&] {
        for (std::size_t rank = 1; rank < shares.size(); ++rank) bytes[rank] = packed(std::exchange(shares[rank], {}));
    });
    const std::string mine = ranks.scatter(std::move(bytes));
    Share share;
    ranks.agree([&] { share = ranks.rank() == 0 ? std::move(shares[0]) : unpacked<Share>(mine); });
    return share;
}

/// The whole state, on rank 0.
RunState collect(const Ranks& ranks, const Archipelago& archipelago, Stop stop) {
    const double seconds = archipelago.seconds();
    std::vector<Share> shares;
    std::string mine;
    ranks.agree([&] {
        if (ranks.rank() == 0) {
            shares.push_back(archipelago.share());
        } else {
            mine = packed(archipelago.share());
        }
    });
    std::vector<std::string> bytes = ranks.gather(std::move(mine));
    RunState state;
    ranks.agree([&] {
        if (ranks.rank() != 0) return;
        for (int rank = 1; rank < ranks.size(); ++rank)
            shares.push_back(unpacked<Share>(std::exchange(bytes[rank], {})));
        state = join_shares(std::move(shares), stop, seconds);
    });
    return state;
}

/// Evolves leg by leg, with a checkpoint between two. `shares` and the result are rank 0's.
RunState work(const Ranks& crew, Search& search, const EvolutionSettings& settings, const Observer& observer,
              Alarm& alarm, std::vector<Share> shares, int all_ranks) {
    const Ranks round_ranks = crew.split(0);
    Share share = deal(crew, std::move(shares));
    std::optional<Archipelago> archipelago;
    crew.agree([&] { archipelago.emplace(crew, round_ranks, search, settings, observer, alarm, std::move(share)); });
    while (true) {
        const Stop stop = archipelago->run_leg();
        const Stopwatch writing;
        RunState state = collect(crew, *archipelago, stop);
        if (crew.rank() == 0) state.rank_times.resize(all_ranks);
        if (stop != Stop::running) return state;
        crew.agree([&] {
            if (crew.rank() == 0 && observer.checkpoint) observer.checkpoint(state);
        });
        archipelago->add_writing_time(writing.seconds());
    }
}

}  // namespace

RunState evolve(const Ranks& ranks, Search& search, const EvolutionSettings& settings, const Observer& observer,
                std::optional<RunState> resume) {
    std::vector<Share> shares;
    ranks.agree([&] {
        if (ranks.rank() != 0) return;
        RunState start = resume ? std::move(*resume) : empty_islands(settings);
        shares = split_state(std::move(start), std::min(ranks.size(), settings.islands));
    });

    const bool idle = ranks.rank() >= settings.islands;
    const Ranks crew = ranks.split(idle ? 1 : 0);
    Alarm alarm(ranks.split(0), observer);
    RunState state;
    std::exception_ptr failure;
    try {
        if (idle) {
            alarm.stand_by();
        } else {
            state = work(crew, search, settings, observer, alarm, std::move(shares), ranks.size());
        }
    } catch (...) {
        failure = std::current_exception();
    }
    alarm.close();
    ranks.agree([&] {
        if (failure) std::rethrow_exception(failure);
    });
    state.stop = final_verdict(settings, state);
    broadcast_summary(ranks, state);
    return state;
}

}  // namespace isleplan
