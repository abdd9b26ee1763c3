#include "model/timetable.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

#include "model/routes.hpp"

namespace isleplan {
namespace {

Alternative fixed_alternative(const Instance& instance, const Fixed& fixed) {
    return *instance.operations[fixed.operation].on(fixed.machine);
}

/// When work that starts at any moment, open or not, is done.
Time end_of_work(const Hours& hours, Time start, Time work) {
    return work == 0 ? start : work_done(hours, hours.open_before(start), work);
}

Booking fixed_booking(const Instance& instance, const MachineHours& hours, const Fixed& fixed) {
    const Time work = instance.part_of(fixed.operation).lot * fixed_alternative(instance, fixed).unit_time;
    return {.machine = fixed.machine,
            .start = fixed.start,
            .end = fixed.end.value_or(end_of_work(hours[fixed.machine], fixed.start, work)),
            .wait = instance.operations[fixed.operation].wait};
}

}  // namespace

std::vector<Fixed> fixed_in_order(const Instance& instance, const MachineHours& hours) {
    if (instance.fixed.empty()) return {};
    std::vector<std::tuple<Time, Time, std::size_t, const Fixed*>> keys;
    for (const Part& part : instance.parts) {
        for (const OperationId id : any_route(instance, part)) {
            const Fixed* fixed = instance.fixed_of(id);
            if (fixed == nullptr) continue;
            keys.emplace_back(fixed->start, fixed_booking(instance, hours, *fixed).end, keys.size(), fixed);
        }
    }
    std::ranges::sort(keys);
    std::vector<Fixed> sorted;
    for (const auto& key : keys) sorted.push_back(*std::get<const Fixed*>(key));
    return sorted;
}

Timetable::Timetable(const Instance& instance)
    : instance_(&instance),
      schedule_{std::vector<Booking>(instance.operations.size())},
      machines_(instance.machines.size()),
      parts_(instance.parts.size()) {
    Shop shop{MachineHours(instance)};
    for (const Machine& machine : instance.machines) shop.available_from.push_back(machine.available_from);
    const std::vector<Fixed> fixed = fixed_in_order(instance, shop.hours);
    auto next = fixed.begin();
    for (; next != fixed.end() && instance.is_fact(*next); ++next) add_fact(shop, *next);
    if (next != fixed.end()) add_pins(shop, {next, fixed.end()});
    shop_ = std::make_shared<const Shop>(std::move(shop));
}

/// Facts may overlap. Of a part's, the one that ends last is the last in its route.
void Timetable::add_fact(Shop& shop, const Fixed& fact) {
    Booking booking = fixed_booking(*instance_, shop.hours, fact);
    booking.setup = instance_->setup(fact.machine, last_on(fact.machine), fact.operation);
    Line& route = parts_[instance_->operations[fact.operation].part];
    const OperationId last = route.last;
    book(fact.operation, booking);
    if (last != none && schedule_.bookings[last].end > booking.end) route.last = last;
    shop.available_from[fact.machine] = std::max(shop.available_from[fact.machine], booking.end);
}

void Timetable::add_pins(Shop& shop, std::span<const Fixed> fixed) {
    shop.pins.resize(fixed.size());
    shop.pin_of.assign(instance_->operations.size(), none);
    for (auto number = static_cast<int>(fixed.size()); number-- > 0;) {
        Pin& pin = shop.pins[number];
        pin = {fixed[number].operation, fixed_booking(*instance_, shop.hours, fixed[number])};
        shop.pin_of[pin.operation] = number;
        pin.after_on_machine = std::exchange(machines_[pin.booking.machine].next_pin, number);
        pin.after_in_route = std::exchange(parts_[instance_->operations[pin.operation].part].next_pin, number);
        if (pin.after_on_machine != none) shop.pins[pin.after_on_machine].before_on_machine = number;
        if (pin.after_in_route != none) shop.pins[pin.after_in_route].before_in_route = number;
    }
}

Timetable::Neighbour Timetable::last_of(const Line& line) const {
    return line.last == none ? Neighbour{} : Neighbour{line.last, &schedule_.bookings[line.last]};
}

Time Timetable::free(MachineId machine) const {
    const OperationId last = last_on(machine);
    return std::max(shop_->available_from[machine], last == none ? 0 : schedule_.bookings[last].end);
}

Lags Timetable::arrival(OperationId operation, Alternative alternative) const {
    return arrival(operation, alternative, last_of(parts_[instance_->operations[operation].part]));
}

Lags Timetable::arrival(OperationId operation, Alternative alternative, Neighbour in_route) const {
    const Part& part = instance_->part_of(operation);
    const Hours& to = hours()[alternative.machine];
    if (in_route.booking == nullptr) return Lags{}.from(to.open_before(part.release));
    const Booking& before = *in_route.booking;
    const Time lag = before.wait + instance_->transport(before.machine, alternative.machine);
    if (moves_in_loads(*instance_, part, before.machine, alternative.machine)) {
        const Hours& from = hours()[before.machine];
        const LotWork sent = lot_work(part, instance_->operations[in_route.operation].on(before.machine)->unit_time);
        // A fact that does not end as its times say moves whole.
        if (sent.duration > 0 && before.end == end_of_work(from, before.start, sent.duration)) {
            return arrival_in_loads(from, from.open_before(before.start), sent, to,
                                    lot_work(part, alternative.unit_time), lag);
        }
    }
    return Lags{}.from(to.open_before(before.end + lag));
}

/// An operation that misses its fixed start gets a later one.
Booking Timetable::earliest(OperationId operation, Alternative alternative, Neighbour on_machine,
                            Neighbour in_route) const {
    const MachineId machine = alternative.machine;
    const Hours& own = hours()[machine];
    const Operation& source = instance_->operations[operation];
    const Fixed* fixed = instance_->fixed_of(operation);
    const Time free = std::max({shop_->available_from[machine], fixed == nullptr ? instance_->now : 0,
                                on_machine.booking == nullptr ? 0 : on_machine.booking->end});
    const Time setup = instance_->setup(machine, on_machine.operation, operation);
    const Time work = instance_->parts[source.part].lot * alternative.unit_time;
    const Unbroken unbroken{instance_->unbroken_setups ? setup : 0, source.unbroken ? work : 0};
    const Time ready =
        earliest_start(own.open_before(free), setup, arrival(operation, alternative, in_route), instance_->setup_mode);
    const Time start = fixed == nullptr ? first_fit(own, ready, unbroken)
                                        : fixed_fit(own, ready, unbroken, own.open_before(fixed->start));
    return {machine, setup, own.moment_at(start), work_done(own, start, work), appended_, source.wait};
}

Booking Timetable::offer(OperationId operation, Alternative alternative) const {
    return earliest(operation, alternative, last_of(machines_[alternative.machine]),
                    last_of(parts_[instance_->operations[operation].part]));
}

void Timetable::book(OperationId operation, Booking booking) {
    booking.order = appended_++;
    schedule_.bookings[operation] = booking;
    machines_[booking.machine].last = parts_[instance_->operations[operation].part].last = operation;
}

void Timetable::append(OperationId operation, Alternative alternative) {
    const Fixed* fixed = instance_->fixed_of(operation);
    if (fixed != nullptr && instance_->is_fact(*fixed)) return;
    book(operation, offer(operation, alternative));
    if (fixed == nullptr) return;
    keeps_fixed_starts_ &= alternative.machine == fixed->machine && schedule_.bookings[operation].start == fixed->start;
}

/// Whom a pin would follow in a line, if only pins were still to come.
Timetable::Neighbour Timetable::ahead_of_pin(int before, const Line& line) const {
    if (before == none || is_booked(shop_->pins[before].operation)) return last_of(line);
    return {shop_->pins[before].operation, &shop_->pins[before].booking};
}

/// Whether a pin can keep its start behind these neighbours. Null stands for the one that it has now.
bool Timetable::holds(int pin, const Neighbour* on_machine, const Neighbour* in_route) const {
    const Pin& own = shop_->pins[pin];
    const Operation& operation = instance_->operations[own.operation];
    const MachineId machine = own.booking.machine;
    return earliest(own.operation, *operation.on(machine),
                    on_machine != nullptr ? *on_machine : ahead_of_pin(own.before_on_machine, machines_[machine]),
                    in_route != nullptr ? *in_route : ahead_of_pin(own.before_in_route, parts_[operation.part]))
               .start == own.booking.start;
}

/// Only the next pin on the machine and the next in the route get a new neighbour, so only they can be upset.
Timetable::Fitted Timetable::fitted(OperationId operation, Alternative alternative) const {
    const Line& machine = machines_[alternative.machine];
    const Line& route = parts_[instance_->operations[operation].part];
    Neighbour on_machine = last_of(machine);
    Neighbour in_route = last_of(route);
    int machine_pin = machine.next_pin;
    int route_pin = route.next_pin;
    const auto pass = [&](int& next, int Pin::*onward, int behind, Neighbour& last) {
        for (; next != none && next <= behind; next = shop_->pins[next].*onward) {
            last = {shop_->pins[next].operation, &shop_->pins[next].booking};
        }
    };
    for (int behind = route.last_pin_due;;) {
        pass(machine_pin, &Pin::after_on_machine, behind, on_machine);
        pass(route_pin, &Pin::after_in_route, behind, in_route);
        const Booking booking = earliest(operation, alternative, on_machine, in_route);
        const Neighbour own{operation, &booking};
        const Neighbour* const for_both = machine_pin == route_pin ? &own : nullptr;
        if (machine_pin != none && !holds(machine_pin, &own, for_both)) {
            behind = machine_pin;
        } else if (route_pin != none && !holds(route_pin, for_both, &own)) {
            behind = route_pin;
        } else {
            return {booking, behind};
        }
    }
}

Booking Timetable::offer_around_fixed(OperationId operation, Alternative alternative) const {
    return shop_->pins.empty() ? offer(operation, alternative) : fitted(operation, alternative).booking;
}

/// The pins ahead of it in its lines are booked first.
void Timetable::book_pin(int pin) {
    const auto is_pending = [&](int one) { return one != none && !is_booked(shop_->pins[one].operation); };
    for (std::vector<int> waiting{pin}; !waiting.empty();) {
        const Pin& own = shop_->pins[waiting.back()];
        if (is_pending(own.before_on_machine) || is_pending(own.before_in_route)) {
            waiting.push_back(is_pending(own.before_on_machine) ? own.before_on_machine : own.before_in_route);
            continue;
        }
        const Operation& operation = instance_->operations[own.operation];
        append(own.operation, *operation.on(own.booking.machine));
        machines_[own.booking.machine].next_pin = own.after_on_machine;
        parts_[operation.part].next_pin = own.after_in_route;
        waiting.pop_back();
    }
}

void Timetable::append_around_fixed(OperationId operation, Alternative alternative) {
    if (shop_->pins.empty() || is_booked(operation)) {
        if (!is_booked(operation)) append(operation, alternative);
        return;
    }
    Line& route = parts_[instance_->operations[operation].part];
    if (const int pin = shop_->pin_of[operation]; pin != none) {
        route.last_pin_due = std::max(route.last_pin_due, pin);
        return;
    }
    const auto [booking, behind] = fitted(operation, alternative);
    for (const Line* line : {&machines_[alternative.machine], &route}) {
        while (line->next_pin != none && line->next_pin <= behind) book_pin(line->next_pin);
    }
    book(operation, booking);
}

void Timetable::append_remaining_fixed() {
    for (int pin = 0; pin < std::ssize(shop_->pins); ++pin) {
        if (!is_booked(shop_->pins[pin].operation)) book_pin(pin);
    }
}

Schedule earliest_schedule(const Instance& instance, const Timetable& blank, std::span<const OperationId> order,
                           std::span<const MachineId> machine) {
    const auto alternative = [&](OperationId id) { return *instance.operations[id].on(machine[id]); };
    Timetable timetable = blank;
    for (const OperationId operation : order) timetable.append(operation, alternative(operation));
    if (timetable.keeps_fixed_starts()) return timetable.schedule();
    timetable = blank;
    for (const OperationId operation : order) timetable.append_around_fixed(operation, alternative(operation));
    timetable.append_remaining_fixed();
    return timetable.schedule();
}

Schedule earliest_schedule(const Instance& instance, std::span<const OperationId> order,
                           std::span<const MachineId> machine) {
    return earliest_schedule(instance, Timetable(instance), order, machine);
}

}  // namespace isleplan
