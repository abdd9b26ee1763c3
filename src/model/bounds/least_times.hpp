#pragma once

#include <limits>
#include <vector>

#include "model/calendars/hours.hpp"
#include "model/plans/choice_tree.hpp"

namespace isleplan::bounds {

inline constexpr Time unbounded = std::numeric_limits<Time>::max();

/// Lower bounds on an operation's times that hold whichever machine does it, if it is done.
struct Least {
    Time duration = 0;
    Time wait = 0;
    Time trail = 0;  ///< From the end of the wait of any earlier operation of its route to the end of its own.
    Time head = 0;   ///< Its start.
    Time end = 0;
    Time onward = 0;               ///< The start of any later operation of its route.
    Time tail = 0;                 ///< From its end to its part's finish.
    bool is_certain = true;        ///< Whether every plan has it.
    bool in_shortest_plan = true;  ///< Whether the plan with the least sum of trails has it.
};

/// The result is indexed by operation.
[[nodiscard]] std::vector<Least> least_times(const Instance& instance, const MachineHours& hours,
                                             const ChoiceTree& tree);

/// The first moment from `from` on for which `holds` is true. It must stay so, and be so by the horizon's limit.
[[nodiscard]] Time first_moment(Time from, const auto& holds) {
    Time step = 1;
    for (; !holds(from + step - 1); step *= 2) from += step;
    for (step /= 2; step > 0; step /= 2) from += holds(from + step - 1) ? 0 : step;
    return from;
}

/// A time before which the part cannot be finished, even with the shop to itself.
[[nodiscard]] Time earliest_finish(const Part& part, const std::vector<Least>& least);

}  // namespace isleplan::bounds
