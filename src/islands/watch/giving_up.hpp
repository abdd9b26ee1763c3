#pragma once

#include <memory>
#include <string>

#include "islands/watch/side_thread.hpp"

// How a job with a silent rank ends. The main thread may be waiting inside MPI for ever, so nothing is unwound.
namespace isleplan {

inline constexpr int silent_rank_code = 76;

/// Prints `reason` and `advice` on stderr, and has the launcher end every rank of the job.
[[noreturn]] void give_up_job(const std::string& reason, const std::string& advice);

/// Ends this process alone, after the time that another rank needs to give up the job.
[[noreturn]] void give_up_rank();

/// Ends this process unless the result is destroyed within `seconds`, which may be 0 for no limit. It is for the start
/// and the end of MPI, where no heartbeat can be sent. `failure` is such as "the ranks did not all start".
[[nodiscard]] std::unique_ptr<SideThread> give_up_after(double seconds, std::string failure);

}  // namespace isleplan
