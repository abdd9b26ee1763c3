#include "islands/control/stop_broadcast.hpp"

#include <utility>

namespace isleplan {
namespace {

constexpr int stop_tag = 1;
constexpr double poll_seconds = 100e-6;

}  // namespace

StopBroadcast::StopBroadcast(Ranks ranks, const Observer& observer)
    : ranks_(std::move(ranks)),
      observer_(observer),
      unheard_(ranks_.rank() == 0 ? ranks_.size() - 1 : 1),
      notices_(unheard_, MPI_REQUEST_NULL) {
    listen();
}

void StopBroadcast::request_stop(Stop cause) {
    Stop quiet = Stop::running;
    cause_.compare_exchange_strong(quiet, cause, std::memory_order_relaxed);
}

bool StopBroadcast::should_stop() {
    const double now = clock_.seconds();
    if (observer_.interrupt != nullptr && observer_.interrupt->load(std::memory_order_relaxed))
        request_stop(Stop::signal);
    if (now >= deadline_) request_stop(Stop::time);
    if (on_main_thread()) {
        if (now >= next_poll_) {
            next_poll_ = now + poll_seconds;
            hear();
            if (ranks_.rank() == 0 && observer_.poll) observer_.poll();
        }
        if (cause() != Stop::running) notify();
    }
    return cause() != Stop::running;
}

void StopBroadcast::stand_by() {
    wait_until([&] { return should_stop() || unheard_ == 0; });
}

void StopBroadcast::close() {
    notify();
    wait_until([&] {
        hear();
        return unheard_ == 0;
    });
    wait_for(notices_);
}

void StopBroadcast::listen() {
    if (unheard_ > 0) MPI_Irecv(&heard_, sizeof heard_, MPI_BYTE, MPI_ANY_SOURCE, stop_tag, ranks_.native(), &hearing_);
}

void StopBroadcast::hear() {
    while (unheard_ > 0 && completed(hearing_)) {
        request_stop(heard_);
        --unheard_;
        listen();
    }
}

void StopBroadcast::notify() {
    if (std::exchange(notified_, true)) return;
    notice_ = cause();
    int to = ranks_.rank() == 0 ? 1 : 0;
    for (MPI_Request& request : notices_) {
        MPI_Isend(&notice_, sizeof notice_, MPI_BYTE, to++, stop_tag, ranks_.native(), &request);
    }
}

}  // namespace isleplan
