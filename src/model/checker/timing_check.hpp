#pragma once

#include <string>
#include <utility>
#include <vector>

#include "isleplan/model/schedule.hpp"
#include "model/calendars/hours.hpp"

namespace isleplan {

/// When an operation ends by the instance's times.
[[nodiscard]] Time own_end(const Instance& instance, const MachineHours& hours, OperationId operation,
                           const Booking& booking);

/// A message for each rule on times and precedences that an operation breaks. Each operation that is done must have a
/// machine and a worker that can do it.
[[nodiscard]] std::vector<std::pair<OperationId, std::string>> broken_timing(const Instance& instance,
                                                                             const MachineHours& hours,
                                                                             const Schedule& schedule);

}  // namespace isleplan
