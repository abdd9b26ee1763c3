#include "islands/archipelago.hpp"

#include <algorithm>
#include <array>
#include <exception>
#include <utility>

#include "islands/control/stopping.hpp"

namespace isleplan {

Archipelago::Archipelago(const Ranks& ranks, const Ranks& round_ranks, Search& search,
                         const EvolutionSettings& settings, const Observer& observer, StopBroadcast& stop_broadcast,
                         PauseTimer& pauses, RankState rank_state)
    : ranks_(ranks),
      search_(search),
      settings_(settings),
      stop_broadcast_(stop_broadcast),
      start_(rank_state.start),
      clock_(start_.seconds),
      islands_(std::move(rank_state.islands)),
      unfinished_bests_(std::move(rank_state.unfinished_bests)),
      migrator_(ranks, settings, rank_state),
      rounds_(round_ranks, start_.round_generations, start_.slowest, std::move(rank_state.improvements)),
      trace_(search, settings.islands, start_.fastest, std::move(rank_state.samples)),
      pauses_(pauses),
      progress_(ranks.rank(), observer, rounds_),
      bests_(ranks, settings.relays_bests, observer),
      time_(rank_state.time) {
    for (const GenerationTotals& totals : rank_state.round_totals) rounds_.count(totals);
    if (settings.budget.seconds) stop_broadcast.set_time_left(*settings.budget.seconds - start_.seconds);
    find_slowest();
}

Stop Archipelago::run_to_pause() {
    Stop stop = Stop::running;
    std::exception_ptr failure;
    try {
        stop = evolve_until_stop();
    } catch (...) {
        failure = std::current_exception();
        stop_broadcast_.request_stop(Stop::signal);
    }
    const Stopwatch waited;
    stop = agree_on_stop(stop);
    migrator_.drain();
    bests_.drain();
    time_.waiting += waited.seconds();
    ranks_.agree([&] {
        if (failure) std::rethrow_exception(failure);
    });
    return stop;
}

/// A resumed run makes no counted stop until every island has caught up with the fastest.
Stop Archipelago::evolve_until_stop() {
    const auto last = settings_.budget.generations;
    while (true) {
        rounds_.post_through(generation_);
        if (generation_ > 0 && generation_ % rounds_.length() == 0) {
            if (const auto stop = close_round()) return *stop;
        }
        if (last && generation_ >= std::max(*last, start_.fastest)) return Stop::generations;
        if (!receive_migrants() || !advance()) return stop_broadcast_.cause();
    }
}

/// A halt on any rank counts for all. Without one, all ranks have stopped at the same generation for the same reason.
Stop Archipelago::agree_on_stop(Stop own) {
    const bool halted = own == Stop::time || own == Stop::signal;
    std::array<std::int64_t, 2> largest{halted ? static_cast<std::int64_t>(own) : 0, rounds_.posted_through()};
    ranks_.take_largest(largest, [&] { stop_broadcast_.should_stop(); });
    const auto [halt, furthest_round] = largest;
    rounds_.drain(furthest_round);
    return halt == 0 ? own : static_cast<Stop>(halt);
}

/// Acts on the round before the one that has just ended. Every rank gets the same sums, and so does the same.
std::optional<Stop> Archipelago::close_round() {
    if (!await([&] { return rounds_.agreed_through(generation_ - rounds_.length()); })) return stop_broadcast_.cause();
    progress_.update(seconds());
    if (generation_ < start_.fastest) return std::nullopt;

    const GenerationTotals& agreed = rounds_.agreed();
    if (const Stop stop = verdict(settings_, rounds_.improvements(), agreed); stop != Stop::running) return stop;
    if (pauses_.take_if_due(generation_, agreed.seconds)) return Stop::running;
    return std::nullopt;
}

/// Returns false if it was halted.
bool Archipelago::receive_migrants() {
    return migrator_.receive(islands_, generation_, halt_, [this](const auto& done) { return await(done); });
}

/// Takes the slowest islands one generation on. It returns false if it was halted.
bool Archipelago::advance() {
    // Even a run that is out of time needs a schedule, which only the search can give.
    if (generation_ >= 0 && stop_broadcast_.should_stop()) return false;
    const double started = seconds();
    Advance outcome = search_.advance(slowest_, halt_);
    const double now = seconds();
    time_.search += now - started;
    if (outcome.unfinished_best) unfinished_bests_.push_back(std::move(*outcome.unfinished_best));
    unfinished_evaluations_ += outcome.unfinished_evaluations;

    for (Island* island : slowest_) {
        if (island->generation == generation_) continue;
        rounds_.count({island->generation, island->index, island->best.score, island->evaluations, now});
        trace_.record(*island, now);
        migrator_.after_generation(*island);
    }
    migrator_.send();
    find_slowest();
    bests_.offer(islands_, rounds_.improvements().empty() ? worst_score : rounds_.improvements().back().score);
    bests_.report();
    return !outcome.halted;
}

void Archipelago::find_slowest() {
    generation_ = std::ranges::min_element(islands_, {}, &Island::generation)->generation;
    slowest_.clear();
    for (Island& island : islands_) {
        if (island.generation == generation_) slowest_.push_back(&island);
    }
}

/// The search calls this as it works. A generation can take seconds, so the progress line is refreshed from here.
bool Archipelago::should_halt() {
    if (stop_broadcast_.on_main_thread()) progress_.update(seconds());
    return stop_broadcast_.should_stop();
}

/// Waits until `done` holds. It returns false if a stop cut the wait short.
bool Archipelago::await(const std::function<bool()>& done) {
    if (done()) return true;
    const Stopwatch waited;
    bool came = false;
    wait_until([&] {
        migrator_.poll();
        bests_.report();
        came = done();
        return came || stop_broadcast_.should_stop();
    });
    time_.waiting += waited.seconds();
    return came;
}

RankState Archipelago::rank_state() const {
    RankState state;
    state.start = start_;
    state.islands = islands_;
    migrator_.save_to(state);
    state.samples = trace_.closed(islands_, seconds());
    state.round_totals = rounds_.recent();
    if (ranks_.rank() == 0) state.improvements = rounds_.improvements();
    state.unfinished_bests = unfinished_bests_;
    state.unfinished_evaluations = unfinished_evaluations_;
    state.time = time_;
    return state;
}

}  // namespace isleplan
