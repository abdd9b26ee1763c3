#pragma once

#include <vector>

#include "isleplan/model/instance.hpp"

namespace isleplan {

/// Where and when one operation runs.
struct Booking {
    MachineId machine = none;
    Time setup = 0;  ///< The setup after the machine's previous operation.
    Time start = 0;
    Time end = 0;
    int order = 0;  ///< Place in the whole schedule, from 0. It decides between equal starts.

    bool operator==(const Booking&) const = default;
};

struct Schedule {
    std::vector<Booking> bookings;  ///< Indexed by operation.

    [[nodiscard]] Time makespan() const;
    /// The operations by start, then by order: every route and every machine sequence is a subsequence.
    [[nodiscard]] std::vector<OperationId> by_start() const;

    bool operator==(const Schedule&) const = default;
};

}  // namespace isleplan
