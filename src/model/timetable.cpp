#include "model/timetable.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

#include "model/assemblies/components.hpp"
#include "model/routes.hpp"
#include "model/staffing.hpp"

namespace isleplan {
namespace {

/// When work that starts at any moment, open or not, is done.
Time end_of_work(const Hours& hours, Time start, Time work) {
    return work == 0 ? start : work_done(hours, hours.open_before(start), work);
}

Booking fixed_booking(const Instance& instance, const MachineHours& hours, const Fixed& fixed) {
    const Time work = instance.part_of(fixed.operation).lot * staffing_of(instance, fixed.operation, fixed).unit_time;
    return {.machine = fixed.machine,
            .start = fixed.start,
            .end = fixed.end.value_or(end_of_work(hours.of_work(fixed), fixed.start, work)),
            .wait = instance.operations[fixed.operation].wait,
            .worker = fixed.worker};
}

}  // namespace

std::vector<Fixed> fixed_in_order(const Instance& instance, const MachineHours& hours) {
    if (instance.fixed.empty()) return {};
    std::vector<std::tuple<Time, bool, Time, std::size_t, const Fixed*>> keys;
    for (const PartId part : components_first(instance).parts) {
        for (const OperationId id : any_route(instance, instance.parts[part])) {
            const Fixed* fixed = instance.fixed_of(id);
            if (fixed == nullptr) continue;
            const Booking booking = fixed_booking(instance, hours, *fixed);
            keys.emplace_back(booking.start, worker_leaves(instance, booking) > booking.start, booking.end, keys.size(),
                              fixed);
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
      lines_{std::vector<Line>(instance.machines.size()), std::vector<Line>(instance.parts.size()),
             std::vector<Line>(instance.workers.size())} {
    const MachineHours hours(instance);
    Shop shop{hours, Pools(instance, hours)};
    for (const Machine& machine : instance.machines) shop.available_from.push_back(machine.available_from);
    shop.worker_from.resize(instance.workers.size(), 0);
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
    Line& route = lines_[in_route][instance_->operations[fact.operation].part];
    const OperationId last = route.last;
    book(fact.operation, booking);
    if (last != none && schedule_.bookings[last].end > booking.end) route.last = last;
    shop.available_from[fact.machine] = std::max(shop.available_from[fact.machine], booking.end);
    if (fact.worker == none) return;
    shop.worker_from[fact.worker] = std::max(shop.worker_from[fact.worker], worker_leaves(*instance_, booking));
}

void Timetable::add_pins(Shop& shop, std::span<const Fixed> fixed) {
    shop.pins.resize(fixed.size());
    shop.pin_of.assign(instance_->operations.size(), none);
    shop.final_pin.assign(instance_->parts.size(), none);
    for (auto number = static_cast<int>(fixed.size()); number-- > 0;) {
        Pin& pin = shop.pins[number];
        pin = {fixed[number].operation, fixed_booking(*instance_, shop.hours, fixed[number])};
        shop.pin_of[pin.operation] = number;
        const ByAxis<int> lines = lines_of(pin.operation, pin.booking);
        shop.final_pin[lines[in_route]] = std::max(shop.final_pin[lines[in_route]], number);
        for (const Axis axis : axes) {
            if (lines[axis] != none) pin.after[axis] = std::exchange(lines_[axis][lines[axis]].next_pin, number);
            if (pin.after[axis] != none) shop.pins[pin.after[axis]].before[axis] = number;
        }
    }
}

Timetable::Neighbour Timetable::last_of(const Line& line) const {
    return line.last == none ? Neighbour{} : Neighbour{line.last, &schedule_.bookings[line.last]};
}

Timetable::Neighbours Timetable::last_of(const ByAxis<int>& lines) const {
    Neighbours last;
    for (const Axis axis : axes) last[axis] = last_of(line(axis, lines[axis]));
    return last;
}

/// Whom a pin would follow in a line, if only pins were still to come.
Timetable::Neighbour Timetable::ahead_of_pin(int before, const Line& line) const {
    if (before == none || is_booked(shop_->pins[before].operation)) return last_of(line);
    return {shop_->pins[before].operation, &shop_->pins[before].booking};
}

Time Timetable::free(MachineId machine) const {
    const OperationId last = last_on(machine);
    return std::max(shop_->available_from[machine], last == none ? 0 : schedule_.bookings[last].end);
}

Time Timetable::worker_free(WorkerId worker) const {
    const OperationId last = lines_[with_worker][worker].last;
    return std::max(shop_->worker_from[worker], last == none ? 0 : worker_leaves(*instance_, schedule_.bookings[last]));
}

/// When the setup may begin, as far as the machine, the worker and the present go.
Time Timetable::free(OperationId operation, Staffing staffing, const Neighbours& before) const {
    const Booking* const of_machine = before[on_machine].booking;
    const Booking* const of_worker = before[with_worker].booking;
    return std::max({instance_->fixed_of(operation) == nullptr ? instance_->now : 0,
                     shop_->available_from[staffing.machine], of_machine == nullptr ? 0 : of_machine->end,
                     staffing.worker == none ? 0 : shop_->worker_from[staffing.worker],
                     of_worker == nullptr ? 0 : worker_leaves(*instance_, *of_worker)});
}

Lags Timetable::arrival(OperationId operation, Staffing staffing) const {
    return arrival(operation, staffing, last_of(lines_[in_route][instance_->operations[operation].part]));
}

Lags Timetable::arrival(OperationId operation, Staffing staffing, Neighbour in_its_route) const {
    const Part& part = instance_->part_of(operation);
    const Hours& to = hours().of_work(staffing);
    if (in_its_route.booking == nullptr) return Lags{}.from(to.open_before(part.release));
    const Booking& before = *in_its_route.booking;
    const Time lag = before.wait + instance_->transport(before.machine, staffing.machine);
    if (moves_in_loads(*instance_, part, before.machine, staffing.machine)) {
        const Hours& from = hours().of_work(before);
        const LotWork sent = lot_work(part, staffing_of(*instance_, in_its_route.operation, before).unit_time);
        // A fact that does not end as its times say moves whole.
        if (sent.duration > 0 && before.end == end_of_work(from, before.start, sent.duration)) {
            return arrival_in_loads(from, from.open_before(before.start), sent, to, lot_work(part, staffing.unit_time),
                                    lag);
        }
    }
    return Lags{}.from(to.open_before(before.end + lag));
}

Lags Timetable::arrival_of(PartId component, OperationId operation, Staffing staffing) const {
    const auto [id, last] = ahead_of_pin(final_pin(component), lines_[in_route][component]);
    const Part& part = instance_->parts[component];
    const Hours& from = hours().of_work(*last);
    const Time work = part.lot * staffing_of(*instance_, id, *last).unit_time;
    const bool is_early = part.hand_over < whole_share && last->end == end_of_work(from, last->start, work);
    const Time handed =
        is_early ? end_of_work(from, last->start, work_to_hand_over(*instance_, part, work)) : last->end;
    const Time lag = last->wait + instance_->transport(last->machine, staffing.machine);
    return arrival_of_component(hours().of_work(staffing), handed + lag, last->end + lag,
                                instance_->part_of(operation).lot * staffing.unit_time);
}

/// An operation that misses its fixed start gets a later one.
Booking Timetable::earliest(OperationId operation, Staffing staffing, const Neighbours& before) const {
    const Operation& source = instance_->operations[operation];
    Lags loads = arrival(operation, staffing, before[in_route]);
    for (const PartId component : source.needs) loads = later_of(loads, arrival_of(component, operation, staffing));
    const Time setup = instance_->setup(staffing.machine, before[on_machine].operation, operation);
    const Time work = instance_->parts[source.part].lot * staffing.unit_time;
    const Unbroken unbroken{instance_->unbroken_setups ? setup : 0, source.unbroken ? work : 0};
    const WorkingHours<Hours> own{hours().of_setup(staffing), hours().of_work(staffing)};
    const Time ready = earliest_start(own, free(operation, staffing, before), setup, loads, instance_->setup_mode);
    const Fixed* fixed = instance_->fixed_of(operation);
    const Time start = fixed == nullptr ? first_fit(own, ready, unbroken)
                                        : fixed_fit(own, ready, unbroken, own.work.open_before(fixed->start));
    return {staffing.machine, setup,          own.work.moment_at(start), work_done(own.work, start, work), appended_,
            source.wait,      staffing.worker};
}

Booking Timetable::offer(OperationId operation, Staffing staffing) const {
    return earliest(operation, staffing, last_of(lines_of(operation, staffing)));
}

void Timetable::book(OperationId operation, Booking booking) {
    booking.order = appended_++;
    schedule_.bookings[operation] = booking;
    const ByAxis<int> lines = lines_of(operation, booking);
    for (const Axis axis : axes) {
        if (lines[axis] != none) lines_[axis][lines[axis]].last = operation;
    }
}

void Timetable::append(OperationId operation, Staffing staffing) {
    const Fixed* fixed = instance_->fixed_of(operation);
    if (fixed != nullptr && instance_->is_fact(*fixed)) return;
    book(operation, offer(operation, staffing));
    if (fixed == nullptr) return;
    keeps_fixed_starts_ &= staffing.machine == fixed->machine && staffing.worker == fixed->worker &&
                           schedule_.bookings[operation].start == fixed->start;
}

Schedule earliest_schedule(const Instance& instance, const Timetable& blank, std::span<const OperationId> order,
                           std::span<const MachineId> machine, std::span<const WorkerId> worker) {
    const auto staffing = [&](OperationId id) {
        return find_staffing(instance, id, machine[id], worker.empty() ? none : worker[id]).value();
    };
    Timetable timetable = blank;
    for (const OperationId operation : order) timetable.append(operation, staffing(operation));
    if (timetable.keeps_fixed_starts()) return timetable.schedule();
    timetable = blank;
    for (const OperationId operation : order) timetable.append_around_fixed(operation, staffing(operation));
    timetable.append_remaining_fixed();
    return timetable.schedule();
}

Schedule earliest_schedule(const Instance& instance, std::span<const OperationId> order,
                           std::span<const MachineId> machine, std::span<const WorkerId> worker) {
    return earliest_schedule(instance, Timetable(instance), order, machine, worker);
}

std::vector<Time> earliest_starts(const Instance& instance, const Schedule& schedule) {
    std::vector<Time> starts(schedule.bookings.size());
    Timetable timetable(instance);
    for (const OperationId id : schedule.by_start()) {
        const Booking& booking = schedule.bookings[id];
        const Fixed* fixed = instance.fixed_of(id);
        starts[id] = fixed != nullptr ? booking.start : timetable.offer(id, staffing_of(instance, id, booking)).start;
        if (fixed == nullptr || !instance.is_fact(*fixed)) timetable.book(id, booking);
    }
    return starts;
}

}  // namespace isleplan
