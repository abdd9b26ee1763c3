#pragma once

#include <mpi.h>

#include <algorithm>
#include <chrono>
#include <span>
#include <thread>

namespace isleplan {

class Stopwatch {
public:
    explicit Stopwatch(double seconds_so_far = 0) : seconds_so_far_(seconds_so_far) {}

    [[nodiscard]] double seconds() const {
        return seconds_so_far_ + std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
    }

private:
    std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
    double seconds_so_far_;
};

/// Polls until `done`. MPI's own waits spin, which starves ranks that share the core. This one yields at first, and
/// then naps for a fraction of the time it has waited, so that a short wait stays short and a long one costs nothing.
template <typename Condition>
void wait_until(Condition&& done) {
    constexpr double yield_seconds = 300e-6;
    constexpr double longest_nap = 4e-3;
    constexpr double nap_share = 1.0 / 16;
    const Stopwatch waited;
    while (!done()) {
        const double seconds = waited.seconds();
        if (seconds < yield_seconds) {
            std::this_thread::yield();
        } else {
            std::this_thread::sleep_for(std::chrono::duration<double>(std::min(seconds * nap_share, longest_nap)));
        }
    }
}

inline bool completed(MPI_Request& request) {
    if (request == MPI_REQUEST_NULL) return true;
    int done = 0;
    MPI_Test(&request, &done, MPI_STATUS_IGNORE);
    return done != 0;
}

inline void wait_for(MPI_Request& request) {
    wait_until([&] { return completed(request); });
}

inline void wait_for(std::span<MPI_Request> requests) {
    for (MPI_Request& request : requests) wait_for(request);
}

}  // namespace isleplan
