#pragma once

#include <array>
#include <memory>
#include <span>
#include <vector>

#include "isleplan/model/schedule.hpp"
#include "model/timing.hpp"
#include "model/workers/pools.hpp"

namespace isleplan {

/// The fixed operations by start, facts first. Of those that tie, one that lets its worker go at once is first; then
/// they go by the end, the components and the precedences.
[[nodiscard]] std::vector<Fixed> fixed_in_order(const Instance& instance, const MachineHours& hours);

/// Builds a schedule by appending operations to their route, their machine and their worker, each as early as the rule
/// allows. An operation's components must have had their turn. It begins with the facts. It is the plain version that
/// every tuned kernel is tested against, and a copy is much cheaper than a new one.
class Timetable {
public:
    explicit Timetable(const Instance& instance);

    /// The booking that `operation` would get if it came next.
    [[nodiscard]] Booking offer(OperationId operation, Staffing staffing) const;
    /// A fact is there already.
    void append(OperationId operation, Staffing staffing);
    /// Appends an operation at times of the caller's, which need not be the earliest.
    void book(OperationId operation, Booking booking);
    /// Whether no operation that was appended has missed its fixed start.
    [[nodiscard]] bool keeps_fixed_starts() const { return keeps_fixed_starts_; }

    // These four keep every fixed start, whatever the order: an operation goes behind the fixed ones that it does not
    // fit before. They do not mix with `append`.
    [[nodiscard]] Booking offer_around_fixed(OperationId operation, Staffing staffing) const;
    /// The same from the pool of its worker. Of those who could start as early as any, it takes the last to be free.
    [[nodiscard]] Booking offer_from_pool(OperationId operation, Staffing staffing) const;
    /// A fixed operation only takes its place in its route, and is booked once something has to go behind it.
    void append_around_fixed(OperationId operation, Staffing staffing);
    void append_remaining_fixed();

    [[nodiscard]] const Schedule& schedule() const { return schedule_; }
    [[nodiscard]] const MachineHours& hours() const { return shop_->hours; }
    [[nodiscard]] const Pools& pools() const { return shop_->pools; }
    [[nodiscard]] OperationId last_on(MachineId machine) const { return lines_[on_machine][machine].last; }
    /// When the machine has done all that is booked on it.
    [[nodiscard]] Time free(MachineId machine) const;
    [[nodiscard]] Time worker_free(WorkerId worker) const;

    // These two count in the open time in which the operation would work.
    /// When its own loads would reach `operation` if it came next.
    [[nodiscard]] Lags arrival(OperationId operation, Staffing staffing) const;
    /// When a component would, if it were finished with what is booked of it.
    [[nodiscard]] Lags arrival_of(PartId component, OperationId operation, Staffing staffing) const;

private:
    /// An operation stands in three lines: on its machine, in its route, and with its worker if it has one.
    enum Axis : std::uint8_t { on_machine, in_route, with_worker };
    static constexpr std::array axes{on_machine, in_route, with_worker};
    template <typename Value>
    using ByAxis = std::array<Value, axes.size()>;

    /// A fixed operation that is no fact. These are numbered by start.
    struct Pin {
        OperationId operation = none;
        Booking booking;
        ByAxis<int> before{none, none, none};
        ByAxis<int> after{none, none, none};
    };

    /// What copies share.
    struct Shop {
        MachineHours hours;
        Pools pools;
        std::vector<Time> available_from{};  ///< By machine, with its facts.
        std::vector<Time> worker_from{};     ///< The same by worker.
        std::vector<Pin> pins{};
        std::vector<int> pin_of{};     ///< By operation; it is empty if there are no pins.
        std::vector<int> final_pin{};  ///< The same by part.
    };

    struct Line {
        OperationId last = none;
        int next_pin = none;
        int last_pin_due = none;  ///< In a route, the last one that has had its turn.
    };

    struct Neighbour {
        OperationId operation = none;
        const Booking* booking = nullptr;
    };
    using Neighbours = ByAxis<Neighbour>;

    /// A booking, and the last pin that has to be booked before it in its lines.
    struct Fitted {
        Booking booking;
        int behind = none;
    };

    /// The number of each line, which is `none` for the worker if there is none.
    [[nodiscard]] ByAxis<int> lines_of(OperationId operation, const auto& where) const {
        return {where.machine, instance_->operations[operation].part, where.worker};
    }
    [[nodiscard]] Line line(Axis axis, int number) const { return number == none ? Line{} : lines_[axis][number]; }
    [[nodiscard]] Neighbour last_of(const Line& line) const;
    [[nodiscard]] Neighbours last_of(const ByAxis<int>& lines) const;
    [[nodiscard]] Neighbour ahead_of_pin(int before, const Line& line) const;
    [[nodiscard]] int final_pin(PartId part) const { return shop_->pins.empty() ? none : shop_->final_pin[part]; }
    [[nodiscard]] bool is_booked(OperationId operation) const { return !schedule_.bookings[operation].is_skipped(); }

    void add_fact(Shop& shop, const Fixed& fact);
    void add_pins(Shop& shop, std::span<const Fixed> fixed);
    [[nodiscard]] Lags arrival(OperationId operation, Staffing staffing, Neighbour in_its_route) const;
    [[nodiscard]] Time free(OperationId operation, Staffing staffing, const Neighbours& before) const;
    [[nodiscard]] Booking earliest(OperationId operation, Staffing staffing, const Neighbours& before) const;
    [[nodiscard]] bool holds(int pin, const ByAxis<int>& next_pins, Neighbour newcomer) const;
    [[nodiscard]] Fitted fitted(OperationId operation, Staffing staffing) const;
    [[nodiscard]] int pending_pin_before(OperationId operation, const ByAxis<int>& before) const;
    void book_pin(int pin);

    const Instance* instance_;
    std::shared_ptr<const Shop> shop_;
    Schedule schedule_;
    ByAxis<std::vector<Line>> lines_;
    int appended_ = 0;
    bool keeps_fixed_starts_ = true;
};

/// The earliest schedule that takes the operations in `order`, which respects the precedences and the components, each
/// on its `machine` and with its `worker`. That may be empty if nobody is needed. The operations that `order` lacks are
/// skipped. If that would miss a fixed start, whatever does not fit before a fixed operation goes behind it. `blank` is
/// a timetable to which nothing has been appended.
[[nodiscard]] Schedule earliest_schedule(const Instance& instance, const Timetable& blank,
                                         std::span<const OperationId> order, std::span<const MachineId> machine,
                                         std::span<const WorkerId> worker = {});
[[nodiscard]] Schedule earliest_schedule(const Instance& instance, std::span<const OperationId> order,
                                         std::span<const MachineId> machine, std::span<const WorkerId> worker = {});

/// By operation of a valid `schedule`: when it could start if all that is ahead of it stayed as it is. A fixed or a
/// skipped one has its own start.
[[nodiscard]] std::vector<Time> earliest_starts(const Instance& instance, const Schedule& schedule);

}  // namespace isleplan
