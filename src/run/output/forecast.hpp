#pragma once

#include "islands/observer.hpp"
#include "isleplan/run/solve.hpp"
#include "run/setup/resolved_options.hpp"

/// How long a run has left.
namespace isleplan {

/// The rate and the time left, from the pace between `first`, where the run started or resumed, and `now`.
/// The members that speak of scores are left to the caller.
[[nodiscard]] RunProgress forecast(const Progress& first, const Progress& now, const Budget& budget);

/// Returns the time limit less `start_up` seconds and the expected time of the last save. The first tenth of a second
/// is free, so that a very short limit still buys a search.
[[nodiscard]] double seconds_for_search(const Instance& instance, const ResolvedOptions& resolved, double start_up);

}  // namespace isleplan
