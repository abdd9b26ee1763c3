#pragma once

#include <span>

#include "model/bounds/least_times.hpp"

namespace isleplan {

/// The least time before an operation's start, and after its end, in any schedule that does it.
struct Margins {
    Time head = 0;
    Time tail = 0;
};

/// A lower bound on the makespan from the work, setups included, that the machines must share. `margins` is by
/// operation, and no makespan is below `known`.
[[nodiscard]] Time load_bound(const Instance& instance, const MachineHours& hours, const ChoiceTree& tree,
                              std::span<const Margins> margins, Time known);

}  // namespace isleplan
