#pragma once

#include <memory>
#include <span>
#include <vector>

#include "isleplan/model/schedule.hpp"
#include "model/timing.hpp"

namespace isleplan {

/// The fixed operations by start, facts first. Ties go by the end, and then by the precedences.
[[nodiscard]] std::vector<Fixed> fixed_in_order(const Instance& instance, const MachineHours& hours);

/// Builds a schedule by appending operations to their route and their machine, each as early as the rule allows.
/// It begins with the facts. It is the plain version that every tuned kernel is tested against, and a copy is much
/// cheaper than a new one.
class Timetable {
public:
    explicit Timetable(const Instance& instance);

    /// The booking that `operation` would get on `alternative` if it came next.
    [[nodiscard]] Booking offer(OperationId operation, Alternative alternative) const;
    /// A fact is there already.
    void append(OperationId operation, Alternative alternative);
    /// Whether no operation that was appended has missed its fixed start.
    [[nodiscard]] bool keeps_fixed_starts() const { return keeps_fixed_starts_; }

    // These three keep every fixed start, whatever the order: an operation goes behind the fixed ones that it does not
    // fit before. They do not mix with `append`.
    [[nodiscard]] Booking offer_around_fixed(OperationId operation, Alternative alternative) const;
    /// A fixed operation only takes its place in its route, and is booked once something has to go behind it.
    void append_around_fixed(OperationId operation, Alternative alternative);
    void append_remaining_fixed();

    [[nodiscard]] const Schedule& schedule() const { return schedule_; }
    [[nodiscard]] const MachineHours& hours() const { return shop_->hours; }
    [[nodiscard]] OperationId last_on(MachineId machine) const { return machines_[machine].last; }
    /// When the machine has done all that is booked on it.
    [[nodiscard]] Time free(MachineId machine) const;
    /// When the loads would reach `operation` if it came next, in the open time of the alternative's machine.
    [[nodiscard]] Lags arrival(OperationId operation, Alternative alternative) const;

private:
    /// A fixed operation that is no fact. These are numbered by start.
    struct Pin {
        OperationId operation = none;
        Booking booking;
        int before_on_machine = none;
        int after_on_machine = none;
        int before_in_route = none;
        int after_in_route = none;
    };

    /// What copies share.
    struct Shop {
        MachineHours hours;
        std::vector<Time> available_from{};  ///< By machine, with its facts.
        std::vector<Pin> pins{};
        std::vector<int> pin_of{};  ///< By operation; it is empty if there are no pins.
    };

    /// A machine's sequence or a part's route.
    struct Line {
        OperationId last = none;
        int next_pin = none;
        int last_pin_due = none;  ///< In a route, the last one that has had its turn.
    };

    struct Neighbour {
        OperationId operation = none;
        const Booking* booking = nullptr;
    };

    /// A booking, and the last pin that has to be booked before it on its machine and in its route.
    struct Fitted {
        Booking booking;
        int behind = none;
    };

    void add_fact(Shop& shop, const Fixed& fact);
    void add_pins(Shop& shop, std::span<const Fixed> fixed);
    [[nodiscard]] Neighbour last_of(const Line& line) const;
    [[nodiscard]] Neighbour ahead_of_pin(int before, const Line& line) const;
    [[nodiscard]] Lags arrival(OperationId operation, Alternative alternative, Neighbour in_route) const;
    [[nodiscard]] Booking earliest(OperationId operation, Alternative alternative, Neighbour on_machine,
                                   Neighbour in_route) const;
    [[nodiscard]] bool holds(int pin, const Neighbour* on_machine, const Neighbour* in_route) const;
    [[nodiscard]] Fitted fitted(OperationId operation, Alternative alternative) const;
    [[nodiscard]] bool is_booked(OperationId operation) const { return !schedule_.bookings[operation].is_skipped(); }
    void book(OperationId operation, Booking booking);
    void book_pin(int pin);

    const Instance* instance_;
    std::shared_ptr<const Shop> shop_;
    Schedule schedule_;
    std::vector<Line> machines_;
    std::vector<Line> parts_;
    int appended_ = 0;
    bool keeps_fixed_starts_ = true;
};

/// The earliest schedule that takes the operations in `order`, which respects the precedences, each on its `machine`.
/// The operations that `order` lacks are skipped. If that would miss a fixed start, whatever does not fit before a
/// fixed operation goes behind it. `blank` is a timetable to which nothing has been appended.
[[nodiscard]] Schedule earliest_schedule(const Instance& instance, const Timetable& blank,
                                         std::span<const OperationId> order, std::span<const MachineId> machine);
[[nodiscard]] Schedule earliest_schedule(const Instance& instance, std::span<const OperationId> order,
                                         std::span<const MachineId> machine);

}  // namespace isleplan
