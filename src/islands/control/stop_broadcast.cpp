#include "islands/control/stop_broadcast.hpp"

#include <utility>

namespace isleplan {
namespace {

constexpr int alarm_tag = 1;
constexpr double poll_seconds = 100e-6;

}  // namespace

Alarm::Alarm(Ranks ranks, const Observer& observer)
    : ranks_(std::move(ranks)),
      observer_(observer),
      unheard_(ranks_.rank() == 0 ? ranks_.size() - 1 : 1),
      notices_(unheard_, MPI_REQUEST_NULL) {
    listen();
}

void Alarm::raise(Stop cause) {
    Stop quiet = Stop::running;
    cause_.compare_exchange_strong(quiet, cause, std::memory_order_relaxed);
}

bool Alarm::ringing() {
    const double now = clock_.seconds();
    if (observer_.interrupt != nullptr && observer_.interrupt->load(std::memory_order_relaxed)) raise(Stop::signal);
    if (now >= deadline_) raise(Stop::time);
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

void Alarm::stand_by() {
    wait_until([&] { return ringing() || unheard_ == 0; });
}

void Alarm::close() {
    notify();
    wait_until([&] {
        hear();
        return unheard_ == 0;
    });
    wait_for(notices_);
}

void Alarm::listen() {
    if (unheard_ > 0)
        MPI_Irecv(&heard_, sizeof heard_, MPI_BYTE, MPI_ANY_SOURCE, alarm_tag, ranks_.native(), &hearing_);
}

void Alarm::hear() {
    while (unheard_ > 0 && completed(hearing_)) {
        raise(heard_);
        --unheard_;
        listen();
    }
}

void Alarm::notify() {
    if (std::exchange(notified_, true)) return;
    notice_ = cause();
    int to = ranks_.rank() == 0 ? 1 : 0;
    for (MPI_Request& request : notices_) {
        MPI_Isend(&notice_, sizeof notice_, MPI_BYTE, to++, alarm_tag, ranks_.native(), &request);
    }
}

}  // namespace isleplan
