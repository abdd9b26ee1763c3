#pragma once

#include <array>
#include <vector>

#include "model/bounds/loads/setup_loads.hpp"
#include "model/bounds/routes/margins.hpp"

namespace isleplan::bounds {

/// States each machine's time, from 0 to the makespan, as at least an overhead plus a load for each mode that it gets.
/// That covers its work, its setups, the head of its first operation and the tail of its last. The overhead is a fixed
/// head and tail, and a mode that would allow a shorter one is refunded the difference.
class MachineLoads {
public:
    MachineLoads(const Relaxation& shop, const Margins& margins);

    // Both count the machine's open time, and may be negative. The overhead holds only if the machine is used.
    [[nodiscard]] double load(int mode) const { return loads_[mode]; }
    [[nodiscard]] double overhead(MachineId machine) const { return ends_[machine][0] + ends_[machine][1]; }
    /// No time that went into them is longer, which limits their errors of rounding.
    [[nodiscard]] double longest_time() const { return longest_time_ + setups_.longest_time(); }
    /// About what a call of `learn` costs.
    [[nodiscard]] std::int64_t steps() const { return setups_.steps(); }

    /// Makes them tighter for schedules like the one with these modes. `rate` is from 0 to 1.
    void learn(std::span<const int> modes, double rate);

private:
    /// At a machine's beginning and at its end.
    using BothEnds = std::array<double, 2>;

    [[nodiscard]] BothEnds idle_times(int mode) const;
    void learn_ends(std::span<const int> modes, double rate);
    void find_loads();

    const Relaxation& shop_;
    SetupLoads setups_;
    std::vector<BothEnds> margins_;  ///< By mode.
    std::vector<double> loads_;
    std::vector<BothEnds> ends_;  ///< By machine, the idle times that its overhead counts.
    std::vector<Taken> taken_;
    double longest_time_ = 0;
};

}  // namespace isleplan::bounds
