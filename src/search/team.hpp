#pragma once

#include <functional>

// The threads of a search. Between two jobs OpenMP's threads spin for as long as it was told when it loaded, which
// makes a search on shared cores tens of times slower. Whoever cannot tell it so early keeps a team instead.
namespace isleplan {

/// One thread's share of a job. It must not throw.
using TeamJob = std::function<void(int thread, int threads)>;

/// Runs `job` on the team that this thread keeps, or else on up to `threads` of OpenMP. The caller is thread 0.
void run_on_team(int threads, const TeamJob& job);

/// Calls `work` on this thread, which meanwhile keeps a team whose threads spin only briefly before they sleep.
void keep_team(int threads, const std::function<void()>& work);

}  // namespace isleplan
