#pragma once

#include "islands/control/rounds.hpp"
#include "islands/observer.hpp"

namespace isleplan {

/// Tells the observer what the control rounds have agreed, at most ten times a second.
class ProgressReporter {
public:
    /// Only rank 0 reports. `observer` and `rounds` must outlive the reporter.
    ProgressReporter(int rank, const Observer& observer, const Rounds& rounds)
        : is_wanted_(rank == 0 && observer.progress), observer_(observer), rounds_(rounds) {}

    /// Reports if it is time to. Call it on the main thread, with the run's seconds so far.
    void update(double seconds);

private:
    bool is_wanted_;
    const Observer& observer_;
    const Rounds& rounds_;
    double next_report_ = 0;
};

}  // namespace isleplan
