// The part of the Timetable that keeps every fixed start, whatever the order of the operations.
#include <algorithm>

#include "model/staffing.hpp"
#include "model/timetable.hpp"

namespace isleplan {

/// Whether a pin can keep its start if `newcomer` goes just before it, in each line whose next pin it is.
bool Timetable::holds(int pin, const ByAxis<int>& next_pins, Neighbour newcomer) const {
    const Pin& own = shop_->pins[pin];
    const ByAxis<int> lines = lines_of(own.operation, own.booking);
    Neighbours before;
    for (const Axis axis : axes)
        before[axis] = next_pins[axis] == pin ? newcomer : ahead_of_pin(own.before[axis], line(axis, lines[axis]));
    return earliest(own.operation, staffing_of(*instance_, own.operation, own.booking), before).start ==
           own.booking.start;
}

/// Only the next pin in each line gets a new neighbour, so only they can be upset.
Timetable::Fitted Timetable::fitted(OperationId operation, Staffing staffing) const {
    const ByAxis<int> lines = lines_of(operation, staffing);
    Neighbours before = last_of(lines);
    ByAxis<int> next{};
    for (const Axis axis : axes) next[axis] = line(axis, lines[axis]).next_pin;
    int behind = lines_[in_route][lines[in_route]].last_pin_due;
    for (const PartId component : instance_->operations[operation].needs)
        behind = std::max(behind, final_pin(component));
    while (true) {
        for (const Axis axis : axes) {
            for (int& pin = next[axis]; pin != none && pin <= behind; pin = shop_->pins[pin].after[axis])
                before[axis] = {shop_->pins[pin].operation, &shop_->pins[pin].booking};
        }
        const Booking booking = earliest(operation, staffing, before);
        const auto is_upset = [&](int pin) { return pin != none && !holds(pin, next, {operation, &booking}); };
        const auto upset = std::ranges::find_if(next, is_upset);  // NOLINT(readability-qualified-auto): an iterator.
        if (upset == next.end()) return {booking, behind};
        behind = *upset;
    }
}

Booking Timetable::offer_around_fixed(OperationId operation, Staffing staffing) const {
    return shop_->pins.empty() ? offer(operation, staffing) : fitted(operation, staffing).booking;
}

Booking Timetable::offer_from_pool(OperationId operation, Staffing staffing) const {
    const std::span<const WorkerId> pool = pools().of(staffing.worker);
    if (pool.size() == 1) return offer_around_fixed(operation, staffing);
    staffing.worker = std::ranges::min(pool, {}, [&](WorkerId worker) { return worker_free(worker); });
    Booking booking = offer_around_fixed(operation, staffing);
    const Time needed = setup_begin(hours().of_setup(staffing), booking.start, booking.setup);
    Time latest = worker_free(booking.worker);
    for (const WorkerId worker : pool) {
        const Time from = worker_free(worker);
        if (from > latest && from <= needed) std::tie(latest, booking.worker) = std::pair(from, worker);
    }
    return booking;
}

/// A pin that is not booked yet, and is among `before` or ends a component of `operation`; or `none`.
int Timetable::pending_pin_before(OperationId operation, const ByAxis<int>& before) const {
    const auto is_pending = [&](int pin) { return pin != none && !is_booked(shop_->pins[pin].operation); };
    for (const int pin : before) {
        if (is_pending(pin)) return pin;
    }
    for (const PartId component : instance_->operations[operation].needs) {
        if (is_pending(final_pin(component))) return final_pin(component);
    }
    return none;
}

/// The pins that it has to follow are booked first.
void Timetable::book_pin(int pin) {
    for (std::vector<int> waiting{pin}; !waiting.empty();) {
        const Pin& own = shop_->pins[waiting.back()];
        if (const int pending = pending_pin_before(own.operation, own.before); pending != none) {
            waiting.push_back(pending);
            continue;
        }
        append(own.operation, staffing_of(*instance_, own.operation, own.booking));
        const ByAxis<int> lines = lines_of(own.operation, own.booking);
        for (const Axis axis : axes) {
            if (lines[axis] != none) lines_[axis][lines[axis]].next_pin = own.after[axis];
        }
        waiting.pop_back();
    }
}

void Timetable::append_around_fixed(OperationId operation, Staffing staffing) {
    if (shop_->pins.empty() || is_booked(operation)) {
        if (!is_booked(operation)) append(operation, staffing);
        return;
    }
    if (const int pin = shop_->pin_of[operation]; pin != none) {
        int& due = lines_[in_route][instance_->operations[operation].part].last_pin_due;
        due = std::max(due, pin);
        return;
    }
    const Fitted fit = fitted(operation, staffing);
    const ByAxis<int> lines = lines_of(operation, staffing);
    for (const Axis axis : axes) {
        const auto next = [&] { return line(axis, lines[axis]).next_pin; };
        while (next() != none && next() <= fit.behind) book_pin(next());
    }
    for (int pin = none; (pin = pending_pin_before(operation, Pin{}.before)) != none;) book_pin(pin);
    book(operation, fit.booking);
}

void Timetable::append_remaining_fixed() {
    for (int pin = 0; pin < std::ssize(shop_->pins); ++pin) {
        if (!is_booked(shop_->pins[pin].operation)) book_pin(pin);
    }
}

}  // namespace isleplan
