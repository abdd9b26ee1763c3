#include "islands/archipelago.hpp"

#include <algorithm>
#include <array>
#include <exception>
#include <utility>

#include "islands/control/stopping.hpp"
#include "islands/state/totals.hpp"

namespace isleplan {
namespace {

constexpr double progress_seconds = 0.1;

/// The generations from an epoch's end until its migrants are taken in: long enough to hide their journey.
int migration_delay(int interval, int round_generations) { return (std::min(interval, round_generations) + 1) / 2; }

}  // namespace

Archipelago::Archipelago(const Ranks& ranks, const Ranks& round_ranks, Search& search,
                         const EvolutionSettings& settings, const Observer& observer, StopBroadcast& stop_broadcast,
                         RankState rank_state)
    : ranks_(ranks),
      search_(search),
      settings_(settings),
      observer_(observer),
      stop_broadcast_(stop_broadcast),
      start_(rank_state.start),
      clock_(start_.seconds),
      islands_(std::move(rank_state.islands)),
      traffic_(std::move(rank_state.traffic)),
      inbound_(std::move(rank_state.inbound)),
      unfinished_bests_(std::move(rank_state.unfinished_bests)),
      exchange_(ranks, settings, std::move(rank_state.in_flight)),
      rounds_(round_ranks, start_.round_generations, start_.slowest, std::move(rank_state.improvements)),
      trace_(search, settings.islands, start_.fastest, std::move(rank_state.samples)),
      resumed_at_(start_.fastest),
      last_checkpoint_(start_.seconds) {
    for (const GenerationTotals& totals : rank_state.round_totals) rounds_.count(totals);
    if (settings.budget.seconds) stop_broadcast.set_time_left(*settings.budget.seconds - start_.seconds);
    find_slowest();
}

Stop Archipelago::run_to_checkpoint() {
    Stop stop = Stop::running;
    std::exception_ptr failure;
    try {
        stop = evolve_until_stop();
    } catch (...) {
        failure = std::current_exception();
        stop_broadcast_.request_stop(Stop::signal);
    }

    // Ranks that were not halted have all stopped at one generation, for one reason.
    const bool halted = stop == Stop::time || stop == Stop::signal;
    std::array<std::int64_t, 2> most{halted ? static_cast<std::int64_t>(stop) : 0, rounds_.posted_through()};
    MPI_Request request = MPI_REQUEST_NULL;
    MPI_Iallreduce(MPI_IN_PLACE, most.data(), most.size(), MPI_INT64_T, MPI_MAX, ranks_.native(), &request);
    wait_until([&] {
        stop_broadcast_.should_stop();
        return completed(request);
    });
    rounds_.drain(most[1]);
    exchange_.drain();
    ranks_.agree([&] {
        if (failure) std::rethrow_exception(failure);
    });
    return most[0] == 0 ? stop : static_cast<Stop>(most[0]);
}

Stop Archipelago::evolve_until_stop() {
    const auto last = settings_.budget.generations;
    while (true) {
        rounds_.post_through(generation_);
        if (generation_ > 0 && generation_ % rounds_.length() == 0) {
            if (const auto stop = close_round()) return *stop;
        }
        if (last && generation_ >= std::max(*last, resumed_at_)) return Stop::generations;
        if (!receive_migrants() || !advance()) return stop_broadcast_.cause();
    }
}

/// Acts on the round before the one that has just ended. Every rank gets the same sums, and so does the same.
std::optional<Stop> Archipelago::close_round() {
    if (!await([&] { return rounds_.agreed_through(generation_ - rounds_.length()); })) return stop_broadcast_.cause();
    has_progress_ = true;
    report_progress();
    if (generation_ < resumed_at_) return std::nullopt;

    const GenerationTotals& agreed = rounds_.agreed();
    if (const Stop stop = verdict(settings_, rounds_.improvements(), agreed); stop != Stop::running) return stop;

    const auto every = settings_.checkpoint_seconds;
    if (!every || agreed.seconds < last_checkpoint_ + *every) return std::nullopt;
    if (generation_ == resumed_at_ || generation_ == settings_.budget.generations) return std::nullopt;
    last_checkpoint_ = agreed.seconds;
    resumed_at_ = generation_;
    return Stop::running;
}

void Archipelago::report_progress() {
    if (ranks_.rank() != 0 || !observer_.progress || seconds() < next_progress_) return;
    next_progress_ = seconds() + progress_seconds;
    const GenerationTotals& agreed = rounds_.agreed();
    const GenerationTotals& best = best_by(rounds_.improvements(), agreed.generation);
    observer_.progress({agreed.generation, agreed.evaluations, best.score.value, best.generation, seconds()});
}

/// The search asks this as it works. A generation can take seconds, so the time left is kept fresh from here.
bool Archipelago::should_halt() {
    if (stop_broadcast_.on_main_thread() && has_progress_) report_progress();
    return stop_broadcast_.should_stop();
}

template <typename Condition>
bool Archipelago::await(Condition done) {
    if (done()) return true;
    const Stopwatch waited;
    bool came = false;
    wait_until([&] {
        exchange_.poll();
        came = done();
        return came || stop_broadcast_.should_stop();
    });
    time_.waiting += waited.seconds();
    return came;
}

/// False if halted. Each island has then taken in all of the epoch's migrants or none.
bool Archipelago::receive_migrants() {
    exchange_.poll();
    const int interval = settings_.migration.interval;
    const std::int64_t sent_at = generation_ - migration_delay(interval, rounds_.length());
    if (sent_at <= 0 || sent_at % interval != 0) return true;
    const std::int64_t epoch = sent_at / interval;

    auto link = inbound_.begin();
    for (Island& island : islands_) {
        std::int64_t& received = traffic_[island.index - islands_.front().index].epochs_received;
        if (received >= epoch) continue;
        if (stop_broadcast_.should_stop()) return false;
        arrivals_.clear();
        for (; link != inbound_.end() && link->edge.to <= island.index; ++link) {
            if (link->edge.to < island.index) continue;
            const MigrantBatch* batch = nullptr;
            if (!await([&] { return (batch = exchange_.arrived(epoch, link->edge.from)) != nullptr; })) return false;
            for (const Individual& migrant : batch->migrants) arrivals_.push_back({&migrant, &*link});
        }
        take_in(island, arrivals_, settings_.migration, settings_.seed);
        received = epoch;
    }
    exchange_.forget_through(epoch);
    return true;
}

/// Takes the slowest islands one generation on. False if halted.
bool Archipelago::advance() {
    // Even a run that is out of time needs a schedule, which only the search can give.
    if (generation_ >= 0 && stop_broadcast_.should_stop()) return false;
    const double started = seconds();
    Advance outcome = search_.advance(slowest_, halt_);
    const double now = seconds();
    time_.search += now - started;
    if (outcome.unfinished_best) unfinished_bests_.push_back(std::move(*outcome.unfinished_best));

    for (const Island* island : slowest_) {
        if (island->generation == generation_) continue;
        rounds_.count({island->generation, island->index, island->best.score, island->evaluations, now});
        trace_.record(*island, now);
        send_migrants(*island);
    }
    exchange_.send();
    find_slowest();
    return !outcome.halted;
}

void Archipelago::send_migrants(const Island& island) {
    const MigrationSettings& migration = settings_.migration;
    if (island.generation == 0 || island.generation % migration.interval != 0 ||
        !exchange_.has_neighbours(island.index))
        return;
    MigrantBatch batch{island.generation / migration.interval, island.index,
                       choose_emigrants(island, migration, settings_.seed)};
    traffic_[island.index - islands_.front().index].sent += std::ssize(batch.migrants);
    exchange_.enqueue(std::move(batch));
}

void Archipelago::find_slowest() {
    generation_ = std::ranges::min_element(islands_, {}, &Island::generation)->generation;
    slowest_.clear();
    for (Island& island : islands_) {
        if (island.generation == generation_) slowest_.push_back(&island);
    }
}

RankState Archipelago::rank_state() const {
    return {.start = start_,
            .islands = islands_,
            .traffic = traffic_,
            .inbound = inbound_,
            .in_flight = exchange_.all_arrived(),
            .samples = trace_.closed(islands_, seconds()),
            .round_totals = rounds_.recent(),
            .improvements = ranks_.rank() == 0 ? rounds_.improvements() : std::vector<GenerationTotals>{},
            .unfinished_bests = unfinished_bests_,
            .time = time_};
}

}  // namespace isleplan
