#pragma once

#include <span>
#include <vector>

#include "isleplan/model/instance.hpp"
#include "isleplan/model/schedule.hpp"

namespace isleplan {

/// The least times from the start of an operation to the start of the next one in its route.
struct Lags {
    Time first_load = 0;  ///< The time until the first load arrives. An attached setup comes on top.
    Time never_dry = 0;   ///< The time that lets every load arrive before it is needed. It is at least `first_load`.

    bool operator==(const Lags&) const = default;
};

/// The timing rule between route neighbours of `part`, done on `from` and then on `to`.
[[nodiscard]] Lags lags(const Instance& instance, const Part& part, Alternative from, Alternative to);

/// Builds a schedule by appending operations to their route and their machine, each as early as the rule allows.
/// It is the plain version that every tuned kernel is tested against.
class Timetable {
public:
    explicit Timetable(const Instance& instance);

    /// The booking that `operation` would get on `alternative` if it came next.
    [[nodiscard]] Booking offer(OperationId operation, Alternative alternative) const;
    void append(OperationId operation, Alternative alternative);
    [[nodiscard]] const Schedule& schedule() const { return schedule_; }

private:
    const Instance* instance_;
    Schedule schedule_;
    std::vector<OperationId> last_on_machine_;
    std::vector<OperationId> last_of_part_;
    int appended_ = 0;
};

/// The earliest schedule that takes the operations in `order`, which respects the precedences, each on its `machine`.
/// The operations that `order` lacks are skipped.
[[nodiscard]] Schedule earliest_schedule(const Instance& instance, std::span<const OperationId> order,
                                         std::span<const MachineId> machine);

/// A time that no earliest schedule passes, whatever its order and machines; it saturates at 2^62. Kernels choose their
/// lane width by it.
[[nodiscard]] Time horizon(const Instance& instance);

}  // namespace isleplan
