#pragma once

#include <atomic>
#include <memory>
#include <optional>

#include "study/messages.hpp"
#include "study/run_queue.hpp"

namespace isleplan {

/// Where the leader of a group gets its runs. No rank is set apart to hand them out: rank 0 leads a group too, and
/// answers the others whenever its own search polls.
class Dispatch {
public:
    virtual ~Dispatch() = default;

    /// Hands in the last outcome and returns the next assignment. After the last one it waits until nobody needs this
    /// rank.
    [[nodiscard]] virtual std::optional<Assignment> exchange(const Outcome& outcome) = 0;
    /// To be called often during a run. It keeps `halted` up to date.
    virtual void poll() = 0;

    /// True once any rank of the study has been interrupted.
    std::atomic<bool> halted = false;
};

/// Rank 0 of `leaders` passes the queue. `interrupt` is this rank's, and may be null.
[[nodiscard]] std::unique_ptr<Dispatch> make_dispatch(const Ranks& leaders, RunQueue* queue,
                                                      const std::atomic<bool>* interrupt);

}  // namespace isleplan
