#pragma once

#include <optional>
#include <string>
#include <vector>

#include "isleplan/model/schedule.hpp"
#include "model/calendars/hours.hpp"

namespace isleplan {

/// When an operation ends by the instance's times.
[[nodiscard]] Time own_end(const Instance& instance, const MachineHours& hours, OperationId operation,
                           const Booking& booking);

struct BrokenRule {
    OperationId operation = none;
    std::string message;
    OperationId other = none;         ///< The operation that it collides with, if any.
    std::optional<Time> right_end{};  ///< It is set if the fault is the operation's end.
    bool needs_setup = false;         ///< Whether it would hold but for a setup.
};

/// A message for each rule on times and precedences that an operation breaks. Each operation that is done must have a
/// machine and a worker that can do it.
[[nodiscard]] std::vector<BrokenRule> broken_timing(const Instance& instance, const MachineHours& hours,
                                                    const Schedule& schedule);

}  // namespace isleplan
