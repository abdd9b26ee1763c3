#include "islands/watch/rank_watch.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <utility>

#include "islands/mpi/bytes.hpp"
#include "islands/mpi/waiting.hpp"
#include "islands/watch/giving_up.hpp"

namespace isleplan {
namespace {

constexpr double shortest_timeout = 1;
/// News crosses the job in fewer heartbeats than the logarithm of its ranks, which is far below this.
constexpr double heartbeats_per_timeout = 50;
constexpr double longest_heartbeat = 1;
/// MPI may need several calls to move one message.
constexpr double longest_turn = 0.05;
/// A hold may be a write to a file system that is cut off too, so it lasts at most this long, or else the timeout.
constexpr double least_seconds_to_save = 60;

double effective_timeout(double given) {
    return given == 0 ? std::numeric_limits<double>::infinity() : std::max(given, shortest_timeout);
}

bool threads_may_call_mpi() {
    int level = MPI_THREAD_SINGLE;
    MPI_Query_thread(&level);
    return level == MPI_THREAD_MULTIPLE;
}

std::vector<std::string> all_hosts(const Ranks& ranks) {
    std::array<char, MPI_MAX_PROCESSOR_NAME> name{};
    int length = 0;
    MPI_Get_processor_name(name.data(), &length);
    return from_root(ranks, ranks.gather(name.data()));
}

}  // namespace

RankWatch::RankWatch(const Ranks& ranks, WatchSettings settings) : rank_(ranks.rank()), roll_(rank_, ranks.size()) {
    if (ranks.size() == 1 || settings.timeout == 0) return;
    if (!threads_may_call_mpi()) {
        warning_ = "--rank-timeout has no effect, since MPI has not started with MPI_THREAD_MULTIPLE";
        return;
    }
    change(std::move(settings));
    hosts_ = all_hosts(ranks);
    ranks_ = ranks.split(0);
    exchange_.emplace(*ranks_);
    thread_.emplace([this](const SideThread::Pause& pause) { watch(pause); });
}

RankWatch::~RankWatch() {
    if (!ranks_ || !exchange_) return;
    ranks_->barrier();
    thread_.reset();
    const double timeout = settings().timeout;
    const auto limit = give_up_after(std::isinf(timeout) ? 0 : timeout, "the ranks did not all finish");
    exchange_->close(roll_);
}

void RankWatch::change(WatchSettings settings) {
    const std::lock_guard lock(mutex_);
    settings_ = std::move(settings);
    settings_.timeout = effective_timeout(settings_.timeout);
}

RankWatch::Hold RankWatch::hold(int count) {
    const auto set = [this](int ranks) {
        const std::lock_guard lock(mutex_);
        held_ranks_ = ranks;
    };
    set(count);
    return {nullptr, [set](void* /*nothing*/) { set(0); }};
}

WatchSettings RankWatch::settings() const {
    const std::lock_guard lock(mutex_);
    return settings_;
}

bool RankWatch::is_held() const {
    const std::lock_guard lock(mutex_);
    return held_ranks_ > 0 && !roll_.any_silent(rank_, held_ranks_);
}

void RankWatch::watch(const SideThread::Pause& pause) {
    for (Stopwatch since_sent(longest_heartbeat); !roll_.any_silent();) {
        const double heartbeat = std::min(settings().timeout / heartbeats_per_timeout, longest_heartbeat);
        if (since_sent.seconds() >= heartbeat) {
            since_sent = Stopwatch();
            exchange_->send(roll_);
        }
        const Stopwatch turn;
        if (!pause(std::min(heartbeat, longest_turn))) return;
        listen(turn.seconds());
    }
    end_job();
}

/// Time in which this rank did not run, as in a suspended job, is no silence of the others.
void RankWatch::listen(double seconds) {
    exchange_->receive(roll_);
    roll_.beat(std::min(seconds, 2 * longest_turn), settings().timeout);
}

/// A launcher kills every rank once one has ended, so none does until all that are left have agreed.
void RankWatch::end_job() {
    const WatchSettings last = settings();
    if (last.on_silence) last.on_silence();
    const Stopwatch waited;
    const auto take_turn = [&] {
        exchange_->send(roll_);
        std::this_thread::sleep_for(std::chrono::duration<double>(longest_turn));
        listen(longest_turn);
    };
    while (is_held() && waited.seconds() < std::max(last.timeout, least_seconds_to_save)) take_turn();
    roll_.agree_to_end();
    while (!roll_.all_may_end()) take_turn();
    // The neighbours may not know all this yet.
    constexpr int parting_turns = 5;
    for (int turn = 0; turn < parting_turns; ++turn) take_turn();
    if (roll_.speaks()) give_up_job(roll_.account(hosts_, last.timeout), last.advice);
    give_up_rank();
}

}  // namespace isleplan
