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
    int order = 0;           ///< Place in the whole schedule, from 0. It decides between equal starts.
    Time wait = 0;           ///< How long the lot rests after its end.
    WorkerId worker = none;  ///< It is `none` where nobody is needed.

    [[nodiscard]] Time finish() const { return end + wait; }
    /// Whether the operation is left out of its part's plan. The other members then have their defaults.
    [[nodiscard]] bool is_skipped() const { return machine == none; }
    bool operator==(const Booking&) const = default;
};

struct Schedule {
    std::vector<Booking> bookings;  ///< Indexed by operation.

    /// The latest finish.
    [[nodiscard]] Time makespan() const;
    /// The operations that are done, by start and then by order: every route and machine sequence is a subsequence.
    [[nodiscard]] std::vector<OperationId> by_start() const;

    bool operator==(const Schedule&) const = default;
};

/// How often a lot goes from one plant to another.
[[nodiscard]] int plant_moves(const Instance& instance, const Schedule& schedule);

/// For each choice, the branch that a valid schedule takes, or `none` if an outer choice leaves it out.
[[nodiscard]] std::vector<int> branches_taken(const Instance& instance, const Schedule& schedule);

}  // namespace isleplan
