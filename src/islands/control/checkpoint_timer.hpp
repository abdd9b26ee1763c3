#pragma once

#include <cstdint>
#include <optional>

#include "islands/settings.hpp"
#include "islands/state/rank_state.hpp"

namespace isleplan {

/// Decides when a periodic checkpoint is due. It goes by the seconds that a control round has agreed and not by this
/// rank's clock, so that all ranks decide alike.
class CheckpointTimer {
public:
    CheckpointTimer(const EvolutionSettings& settings, const StartPoint& start)
        : interval_(settings.checkpoint_seconds),
          final_generation_(settings.budget.generations),
          saved_generation_(start.fastest),
          saved_seconds_(start.seconds) {}

    /// Returns whether to save now, and if so starts the next interval. The last generation is saved anyway.
    [[nodiscard]] bool take_if_due(std::int64_t generation, double agreed_seconds) {
        if (!interval_ || agreed_seconds < saved_seconds_ + *interval_) return false;
        if (generation == saved_generation_ || generation == final_generation_) return false;
        saved_generation_ = generation;
        saved_seconds_ = agreed_seconds;
        return true;
    }

private:
    std::optional<double> interval_;
    std::optional<std::int64_t> final_generation_;
    std::int64_t saved_generation_;
    double saved_seconds_;
};

}  // namespace isleplan
