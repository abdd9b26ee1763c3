#pragma once

#include <atomic>
#include <cstdint>
#include <functional>

#include "islands/state/run_state.hpp"

namespace isleplan {

/// What all islands had reached in the last control round agreed.
struct Progress {
    std::int64_t generation = 0;
    std::int64_t evaluations = 0;
    Score best;
    std::int64_t improved_at = 0;  ///< The generation that found the best.
    double seconds = 0;
};

/// The hooks by which a program follows or stops a run. Any may be left empty. The functions are called on rank 0
/// alone, on its main thread, and must not communicate. If one throws, the run fails on every rank.
struct Observer {
    std::function<void(const Progress&)> progress;    ///< This is called at most ten times a second.
    std::function<void(const RunState&)> checkpoint;  ///< This gets the periodic checkpoints, but not the final state.
    const std::atomic<bool>* interrupt = nullptr;     ///< Set it on any rank to end the run with Stop::signal.

    /// This is called about every millisecond, also inside a generation. Unlike the others it may use other
    /// communicators without blocking, and must not throw.
    std::function<void()> poll;

    /// If the settings say `relays_bests`, this gets ever better individuals, as the ranks end their generations.
    std::function<void(const Individual&)> new_best{};
};

}  // namespace isleplan
