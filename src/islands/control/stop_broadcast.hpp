#pragma once

#include <atomic>
#include <limits>
#include <thread>
#include <vector>

#include "islands/mpi/ranks.hpp"
#include "islands/mpi/waiting.hpp"
#include "islands/observer.hpp"

namespace isleplan {

/// Spreads a stop by the clock, a signal or a failure from any rank to all, through rank 0. Exactly one notice goes
/// each way between rank 0 and every other rank, at `close` if not before, so no message is ever left over.
class StopBroadcast {
public:
    StopBroadcast(Ranks ranks, const Observer& observer);
    StopBroadcast(const StopBroadcast&) = delete;
    StopBroadcast& operator=(const StopBroadcast&) = delete;
    ~StopBroadcast() = default;

    void set_time_left(double seconds) { deadline_ = clock_.seconds() + seconds; }

    /// Only the first cause counts. Any thread may call this and the next two functions.
    void request_stop(Stop cause);

    /// Returns whether to stop. On the main thread it also passes notices on, which keeps all other messages moving.
    bool should_stop();

    /// Returns `running` until a stop has been requested.
    [[nodiscard]] Stop cause() const { return cause_.load(std::memory_order_relaxed); }

    [[nodiscard]] bool on_main_thread() const { return std::this_thread::get_id() == main_thread_; }

    /// A rank without islands waits here until the run is ending.
    void stand_by();

    /// All ranks must call this once they have stopped evolving.
    void close();

private:
    void listen();
    void hear();
    void notify();

    Ranks ranks_;
    const Observer& observer_;
    std::thread::id main_thread_ = std::this_thread::get_id();
    Stopwatch clock_;
    double deadline_ = std::numeric_limits<double>::infinity();
    double next_poll_ = 0;
    std::atomic<Stop> cause_ = Stop::running;

    int unheard_;  ///< How many notices are still to come.
    Stop heard_ = Stop::running;
    MPI_Request hearing_ = MPI_REQUEST_NULL;
    bool notified_ = false;
    Stop notice_ = Stop::running;
    std::vector<MPI_Request> notices_;
};

}  // namespace isleplan
