#include "model/timing.hpp"

#include <algorithm>

namespace isleplan {
namespace {

constexpr __int128_t saturated = Time{1} << 62;

Time longest_transport(const Instance& instance) {
    Time longest = instance.plant_transport.longest();
    for (const Plant& plant : instance.plants) longest = std::max(longest, plant.transport.longest());
    return longest;
}

/// Returns for each family the longest setup that leads to it on any machine.
std::vector<Time> longest_setups(const Instance& instance) {
    std::vector<Time> longest(instance.families.size(), 0);
    Time for_every_pair = 0;
    const auto include = [&](const Table& table) {
        if (!table.is_matrix()) for_every_pair = std::max(for_every_pair, table.longest());
        for (int from = 0; from < table.size(); ++from) {
            for (int to = 0; to < table.size(); ++to) longest[to] = std::max(longest[to], table(from, to));
        }
    };
    include(instance.setup_times);
    for (const Machine& machine : instance.machines) {
        if (machine.setup_times) include(*machine.setup_times);
    }
    for (Time& setup : longest) setup = std::max(setup, for_every_pair);
    return longest;
}

}  // namespace

Lags lags(const Instance& instance, const Part& part, Alternative from, Alternative to) {
    const Time travel = instance.transport(from.machine, to.machine);
    const bool in_loads = from.machine != to.machine && part.unit_load < part.lot &&
                          instance.machines[from.machine].plant == instance.machines[to.machine].plant;
    const LotWork sent = lot_work(part, from.unit_time);
    return in_loads ? lags_in_loads(sent, lot_work(part, to.unit_time), travel) : lags_of_whole_lot(sent, travel);
}

Timetable::Timetable(const Instance& instance)
    : instance_(&instance),
      schedule_{std::vector<Booking>(instance.operations.size())},
      last_on_machine_(instance.machines.size(), none),
      last_of_part_(instance.parts.size(), none) {}

Booking Timetable::offer(OperationId operation, Alternative alternative) const {
    const Part& part = instance_->part_of(operation);
    Lags arrival = Lags{}.from(part.release);
    if (const OperationId before = last_of_part_[instance_->operations[operation].part]; before != none) {
        const Booking& booked = schedule_.bookings[before];
        arrival =
            lags(*instance_, part, *instance_->operations[before].on(booked.machine), alternative).from(booked.start);
    }
    const MachineId machine = alternative.machine;
    const OperationId previous = last_on_machine_[machine];
    const Time free = previous == none ? instance_->machines[machine].available_from : schedule_.bookings[previous].end;
    const Time setup = instance_->setup(machine, previous, operation);
    const Time start = earliest_start(free, setup, arrival, instance_->setup_mode);
    return {machine, setup, start, start + part.lot * alternative.unit_time, appended_};
}

void Timetable::append(OperationId operation, Alternative alternative) {
    schedule_.bookings[operation] = offer(operation, alternative);
    last_on_machine_[alternative.machine] = operation;
    last_of_part_[instance_->operations[operation].part] = operation;
    ++appended_;
}

Schedule earliest_schedule(const Instance& instance, std::span<const OperationId> order,
                           std::span<const MachineId> machine) {
    Timetable timetable(instance);
    for (const OperationId operation : order) {
        timetable.append(operation, *instance.operations[operation].on(machine[operation]));
    }
    return timetable.schedule();
}

Time longest_changes(const Instance& instance) {
    const std::vector<Time> setups = longest_setups(instance);
    const Time transport = longest_transport(instance);
    __int128_t sum = 0;
    for (const Operation& operation : instance.operations) sum += __int128_t{transport} + setups[operation.family];
    return static_cast<Time>(std::min(sum, saturated));
}

Time horizon(const Instance& instance) {
    Time last_ready = 0;
    for (const Machine& machine : instance.machines) last_ready = std::max(last_ready, machine.available_from);
    for (const Part& part : instance.parts) last_ready = std::max(last_ready, part.release);

    // At worst each operation waits for all that came before it, then travels, is set up and runs.
    __int128_t end = __int128_t{last_ready} + longest_changes(instance);
    for (const Operation& operation : instance.operations) {
        const Time slowest = std::ranges::max(operation.alternatives, {}, &Alternative::unit_time).unit_time;
        end = std::min(end + __int128_t{instance.parts[operation.part].lot} * slowest, saturated);
    }
    return static_cast<Time>(end);
}

}  // namespace isleplan
