#pragma once

#include <atomic>
#include <memory>

#include "islands/watch/side_thread.hpp"

namespace isleplan::cli {

/// Keeps the stop signals pending, even across a restart of the program, until they are caught.
void hold_stop_signals();

/// From now on USR1, TERM and INT, however often they come, only make `stop_requested` true. The last two also end a
/// wait for input that does not come.
void catch_stop_signals();

/// For work that has nothing to save yet. While the result exists, TERM or INT ends the process with exit code 1 if it
/// computes for another second.
[[nodiscard]] std::unique_ptr<SideThread> end_soon_if_urged();

/// Does what USR1 does. Any thread may call it.
void request_stop();

[[nodiscard]] const std::atomic<bool>& stop_requested();

}  // namespace isleplan::cli
