#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "isleplan/model/instance.hpp"
#include "isleplan/model/schedule.hpp"

namespace isleplan {

/// The least times from the start of an operation to the start of the next one in its route.
struct Lags {
    Time first_load = 0;  ///< The time until the first load arrives. An attached setup comes on top.
    Time never_dry = 0;   ///< The time that lets every load arrive before it is needed. It is at least `first_load`.

    /// The moments that they give for an operation that starts at `start`.
    [[nodiscard]] Lags from(Time start) const { return {start + first_load, start + never_dry}; }
    bool operator==(const Lags&) const = default;
};

/// An operation's work on one machine, cut where its loads leave.
struct LotWork {
    Time duration = 0;
    Time first_load = 0;    ///< The work on the first load.
    Time all_but_last = 0;  ///< The work on all loads but the last.
};

[[nodiscard]] inline LotWork lot_work(const Part& part, Time unit_time) {
    return {part.lot * unit_time, std::min(part.unit_load, part.lot) * unit_time,
            (part.lot - 1) / part.unit_load * part.unit_load * unit_time};
}

// The timing rule is these three functions. Only the checker and the GA's vector kernel state it again.

[[nodiscard]] inline Lags lags_of_whole_lot(const LotWork& from, Time travel) {
    return {from.duration + travel, from.duration + travel};
}

/// The demand of a load is linear in the pieces ahead of it, so only the first and the last two can bind.
[[nodiscard]] inline Lags lags_in_loads(const LotWork& from, const LotWork& to, Time travel) {
    const Time of_last_two = std::max(from.all_but_last + to.first_load, from.duration) - to.all_but_last;
    return {from.first_load + travel, std::max(from.first_load, of_last_two) + travel};
}

/// The earliest start on a machine that is `free`, for loads whose `arrival` is counted from the same moment.
[[nodiscard]] inline Time earliest_start(Time free, Time setup, Lags arrival, SetupMode mode) {
    const Time attached = mode == SetupMode::attached ? setup : 0;
    return std::max({free + setup, arrival.first_load + attached, arrival.never_dry});
}

/// The lags between route neighbours of `part`, done on `from` and then on `to`.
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

/// The longest transport and the longest setup before each operation, summed. It saturates at 2^62.
[[nodiscard]] Time longest_changes(const Instance& instance);

/// A time that no earliest schedule passes, whatever its order and machines; it saturates at 2^62. Kernels choose their
/// lane width by it.
[[nodiscard]] Time horizon(const Instance& instance);

}  // namespace isleplan
