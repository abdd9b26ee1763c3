#pragma once

#include <span>
#include <vector>

#include "model/bounds/loads/changeovers.hpp"

namespace isleplan::bounds {

/// A mode that a relaxed schedule takes.
struct Taken {
    int mode = none;
    double weight = 1;  ///< How much its setup matters, up to 1.
    bool is_first = false;
    bool is_last = false;
};

/// Deals the setups of the tables out to the modes. Those within any sequence on a machine take at least the `setup` of
/// each of its modes, less the `entry` of the first, plus the `toll` of the last. That always holds, and `learn` makes
/// it tighter for schedules like the one that it is shown.
class SetupLoads {
public:
    explicit SetupLoads(const Relaxation& shop);

    /// It is at least minus the toll.
    [[nodiscard]] double setup(int mode) const { return setups_[mode]; }
    // These two are never negative.
    [[nodiscard]] double entry(int mode) const { return prices_[changeovers_.family_of(mode)].entry; }
    [[nodiscard]] double toll(int mode) const { return prices_[changeovers_.family_of(mode)].toll; }
    /// The setup if its machine begins with it.
    [[nodiscard]] Time initial(int mode) const { return changeovers_.families()[changeovers_.family_of(mode)].initial; }
    /// No time that went into them is longer, which limits their errors of rounding.
    [[nodiscard]] double longest_time() const { return longest_time_; }
    /// About what a call of `learn` costs.
    [[nodiscard]] std::int64_t steps() const { return std::ssize(setups_) + changeovers_.listed_count() / 8; }

    /// `rate` is from 0 to 1.
    void learn(std::span<const Taken> taken, double rate);

private:
    /// A family's multipliers, and what follows from them.
    struct Prices {
        double toll = 0;    ///< It is added to each setup out of the family, and refunded for each visit.
        double entry = 0;   ///< The least setup into it, with its toll.
        int source = none;  ///< Where that one comes from.
        double shares = 0;  ///< The sum over its modes.
    };

    [[nodiscard]] double visit_share(int mode) const;
    void learn_tolls(std::span<const Taken> taken, double rate);
    void find_setups();

    Changeovers changeovers_;
    std::vector<double> shares_;  ///< By mode, how much of a visit to its family it bears.
    std::vector<double> setups_;
    std::vector<Prices> prices_;      ///< By family.
    std::vector<double> toll_steps_;  ///< By machine.
    double longest_time_ = 0;
};

}  // namespace isleplan::bounds
