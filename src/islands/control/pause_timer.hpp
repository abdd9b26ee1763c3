#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>

#include "islands/settings.hpp"
#include "islands/state/rank_state.hpp"

namespace isleplan {

/// What the ranks pause for, with all islands at the same generation.
struct Pause {
    bool saves = false;
    bool balances = false;  ///< The ranks compare their speeds, and may deal the islands out again.
};

/// Decides when the ranks pause. It goes by the seconds that a control round has agreed and not by this rank's clock,
/// so that all ranks decide alike.
class PauseTimer {
public:
    PauseTimer(const EvolutionSettings& settings, const StartPoint& start, int ranks)
        : save_interval_(settings.checkpoint_seconds),
          can_balance_(ranks > 1 && settings.islands > ranks),
          final_generation_(settings.budget.generations),
          judged_generation_(start.fastest),
          saved_seconds_(start.seconds),
          balanced_seconds_(start.seconds) {}

    /// Returns whether to pause now, and if so starts the next interval. The last generation is saved anyway.
    [[nodiscard]] bool take_if_due(std::int64_t generation, double agreed_seconds) {
        if (generation == judged_generation_ || generation == final_generation_) return false;
        taken_ = {.saves = save_interval_ && agreed_seconds >= saved_seconds_ + *save_interval_,
                  .balances = can_balance_ && agreed_seconds >= balanced_seconds_ + balance_interval_};
        if (taken_.saves) saved_seconds_ = agreed_seconds;
        if (taken_.balances) {
            balanced_seconds_ = agreed_seconds;
            balance_interval_ = std::min(2 * balance_interval_, longest_balance_interval);
        }
        judged_generation_ = generation;
        return taken_.saves || taken_.balances;
    }

    /// The pause that `take_if_due` has just called for.
    [[nodiscard]] Pause taken() const { return taken_; }

private:
    /// The interval doubles, so that a slow rank is relieved early and a long run seldom pauses.
    static constexpr double first_balance_interval = 0.5;
    static constexpr double longest_balance_interval = 300;

    std::optional<double> save_interval_;
    bool can_balance_;
    std::optional<std::int64_t> final_generation_;
    std::int64_t judged_generation_;
    double saved_seconds_;
    double balanced_seconds_;
    double balance_interval_ = first_balance_interval;
    Pause taken_;
};

}  // namespace isleplan
