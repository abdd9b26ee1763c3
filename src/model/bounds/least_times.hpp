#pragma once

#include <limits>
#include <vector>

#include "model/plans/choice_tree.hpp"

namespace isleplan {

inline constexpr Time unbounded = std::numeric_limits<Time>::max();

/// Lower bounds on an operation's times that hold whichever machine does it, if it is done.
struct Least {
    Time duration = 0;
    Time lead = 0;                 ///< From its start to the start of any later operation of its route.
    Time trail = 0;                ///< From the end of any earlier operation of its route to its own end.
    Time head = 0;                 ///< Its start.
    Time tail = 0;                 ///< From its end to its part's finish.
    bool is_fixed = true;          ///< Whether every plan has it.
    bool in_shortest_plan = true;  ///< Whether the plan with the least sum of trails has it.
};

/// The result is indexed by operation.
[[nodiscard]] std::vector<Least> least_times(const Instance& instance, const ChoiceTree& tree);

/// A time before which the part cannot be finished, even with the shop to itself.
[[nodiscard]] Time earliest_finish(const Part& part, const std::vector<Least>& least);

}  // namespace isleplan
