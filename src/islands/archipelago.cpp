#include "islands/archipelago.hpp"

#include <algorithm>
#include <array>
#include <exception>
#include <utility>

#include "islands/control/stopping.hpp"

namespace isleplan {
namespace {

constexpr double progress_seconds = 0.1;

/// The generations from an epoch's end until its migrants are taken in: long enough to hide their journey.
int crossing(int interval, int round_generations) { return (std::min(interval, round_generations) + 1) / 2; }

}  // namespace

Archipelago::Archipelago(const Ranks& ranks, const Ranks& round_ranks, Search& search,
                         const EvolutionSettings& settings, const Observer& observer, Alarm& alarm, Share share)
    : ranks_(ranks),
      search_(search),
      settings_(settings),
      observer_(observer),
      alarm_(alarm),
      outset_(share.outset),
      clock_(outset_.seconds),
      islands_(std::move(share.islands)),
      traffic_(std::move(share.traffic)),
      inbound_(std::move(share.inbound)),
      unfinished_bests_(std::move(share.unfinished_bests)),
      ferry_(ranks, settings, std::move(share.in_flight)),
      rounds_(round_ranks, outset_.round_generations, outset_.slowest, std::move(share.improvements)),
      trace_(search, settings.islands, outset_.fastest, std::move(share.samples)),
      leg_start_(outset_.fastest),
      last_checkpoint_(outset_.seconds) {
    for (const Tally& tally : share.tallies) rounds_.count(tally);
    if (settings.budget.seconds) alarm.ring_in(*settings.budget.seconds - outset_.seconds);
    find_slowest();
}

Stop Archipelago::run_leg() {
    Stop stop = Stop::running;
    std::exception_ptr failure;
    try {
        stop = evolve_until_stop();
    } catch (...) {
        failure = std::current_exception();
        alarm_.raise(Stop::signal);
    }

    // Ranks that were not halted have all stopped at one generation, for one reason.
    const bool halted = stop == Stop::time || stop == Stop::signal;
    std::array<std::int64_t, 2> most{halted ? static_cast<std::int64_t>(stop) : 0, rounds_.posted_through()};
    MPI_Request request = MPI_REQUEST_NULL;
    MPI_Iallreduce(MPI_IN_PLACE, most.data(), most.size(), MPI_INT64_T, MPI_MAX, ranks_.native(), &request);
    wait_until([&] {
        alarm_.ringing();
        return completed(request);
    });
    rounds_.drain(most[1]);
    ferry_.drain();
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
        if (last && generation_ >= std::max(*last, leg_start_)) return Stop::generations;
        if (!receive_migrants() || !advance()) return alarm_.cause();
    }
}

/// Acts on the round before the one that has just ended. Every rank gets the same sums, and so does the same.
std::optional<Stop> Archipelago::close_round() {
    if (!await([&] { return rounds_.agreed_through(generation_ - rounds_.length()); })) return alarm_.cause();
    has_progress_ = true;
    report_progress();
    if (generation_ < leg_start_) return std::nullopt;

    const Tally& agreed = rounds_.agreed();
    if (const Stop stop = verdict(settings_, rounds_.improvements(), agreed); stop != Stop::running) return stop;

    const auto every = settings_.checkpoint_seconds;
    if (!every || agreed.seconds < last_checkpoint_ + *every) return std::nullopt;
    if (generation_ == leg_start_ || generation_ == settings_.budget.generations) return std::nullopt;
    last_checkpoint_ = agreed.seconds;
    leg_start_ = generation_;
    return Stop::running;
}

void Archipelago::report_progress() {
    if (ranks_.rank() != 0 || !observer_.progress || seconds() < next_progress_) return;
    next_progress_ = seconds() + progress_seconds;
    const Tally& agreed = rounds_.agreed();
    const Tally& best = best_by(rounds_.improvements(), agreed.generation);
    observer_.progress({agreed.generation, agreed.evaluations, best.makespan, best.generation, seconds()});
}

/// The search asks this as it works. A generation can take seconds, so the time left is kept fresh from here.
bool Archipelago::should_halt() {
    if (alarm_.on_main_thread() && has_progress_) report_progress();
    return alarm_.ringing();
}

template <typename Condition>
bool Archipelago::await(Condition done) {
    if (done()) return true;
    const Stopwatch waited;
    bool came = false;
    wait_until([&] {
        ferry_.poll();
        came = done();
        return came || alarm_.ringing();
    });
    time_.waiting += waited.seconds();
    return came;
}

/// False if halted. Each island has then taken in all of the epoch's migrants or none.
bool Archipelago::receive_migrants() {
    ferry_.poll();
    const int interval = settings_.migration.interval;
    const std::int64_t sent_at = generation_ - crossing(interval, rounds_.length());
    if (sent_at <= 0 || sent_at % interval != 0) return true;
    const std::int64_t epoch = sent_at / interval;

    auto link = inbound_.begin();
    for (Island& island : islands_) {
        std::int64_t& received = traffic_[island.index - islands_.front().index].epochs_received;
        if (received >= epoch) continue;
        if (alarm_.ringing()) return false;
        arrivals_.clear();
        for (; link != inbound_.end() && link->edge.to <= island.index; ++link) {
            if (link->edge.to < island.index) continue;
            const Voyage* voyage = nullptr;
            if (!await([&] { return (voyage = ferry_.landed(epoch, link->edge.from)) != nullptr; })) return false;
            for (const Individual& migrant : voyage->migrants) arrivals_.push_back({&migrant, &*link});
        }
        take_in(island, arrivals_, settings_.migration, settings_.seed);
        received = epoch;
    }
    ferry_.forget_through(epoch);
    return true;
}

/// Takes the slowest islands one generation on. False if halted.
bool Archipelago::advance() {
    // Even a run that is out of time needs a schedule, which only the search can give.
    if (generation_ >= 0 && alarm_.ringing()) return false;
    const double started = seconds();
    Advance outcome = search_.advance(slowest_, halt_);
    const double now = seconds();
    time_.search += now - started;
    if (outcome.unfinished_best) unfinished_bests_.push_back(std::move(*outcome.unfinished_best));

    for (const Island* island : slowest_) {
        if (island->generation == generation_) continue;
        rounds_.count({island->generation, island->index, island->best.makespan, island->evaluations, now});
        trace_.record(*island, now);
        send_migrants(*island);
    }
    ferry_.depart();
    find_slowest();
    return !outcome.halted;
}

void Archipelago::send_migrants(const Island& island) {
    const MigrationSettings& migration = settings_.migration;
    if (island.generation == 0 || island.generation % migration.interval != 0 || !ferry_.serves(island.index)) return;
    Voyage voyage{island.generation / migration.interval, island.index,
                  choose_emigrants(island, migration, settings_.seed)};
    traffic_[island.index - islands_.front().index].sent += std::ssize(voyage.migrants);
    ferry_.board(std::move(voyage));
}

void Archipelago::find_slowest() {
    generation_ = std::ranges::min_element(islands_, {}, &Island::generation)->generation;
    slowest_.clear();
    for (Island& island : islands_) {
        if (island.generation == generation_) slowest_.push_back(&island);
    }
}

Share Archipelago::share() const {
    return {.outset = outset_,
            .islands = islands_,
            .traffic = traffic_,
            .inbound = inbound_,
            .in_flight = ferry_.all_landed(),
            .samples = trace_.closed(islands_, seconds()),
            .tallies = rounds_.recent(),
            .improvements = ranks_.rank() == 0 ? rounds_.improvements() : std::vector<Tally>{},
            .unfinished_bests = unfinished_bests_,
            .time = time_};
}

}  // namespace isleplan
