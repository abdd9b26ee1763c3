#include "model/timing.hpp"

#include <algorithm>

#include "model/staffing.hpp"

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

Time longest_own_setup(const Operation& operation) {
    return operation.setups.empty() ? 0 : std::ranges::max(operation.setups);
}

/// From then on everything is released and available, nothing is fixed, and the hours are regular.
Time last_exception(const Instance& instance, const MachineHours& hours) {
    Time last = instance.now;
    for (const Machine& machine : instance.machines) last = std::max(last, machine.available_from);
    for (const Part& part : instance.parts) last = std::max(last, part.release);
    for (const Fixed& fixed : instance.fixed) last = std::max(last, fixed.end.value_or(fixed.start));
    for (const Hours& own : hours.all()) last = std::max(last, own.regular_from());
    return last;
}

/// In regular hours, work may have to wait a period for a stretch that holds it, and two more are for rounding.
__int128_t longest_with_pauses(const Hours& hours, Time setup, __int128_t work) {
    if (hours.longest_stretch() == forever) return work;
    return ((setup + work) / hours.regular().open() + 3) * hours.regular().period();
}

}  // namespace

bool moves_in_loads(const Instance& instance, const Part& part, MachineId from, MachineId to) {
    return from != to && part.unit_load < part.lot && instance.machines[from].plant == instance.machines[to].plant;
}

Lags lags(const Instance& instance, const Part& part, Alternative from, Alternative to) {
    const Time travel = instance.transport(from.machine, to.machine);
    const LotWork sent = lot_work(part, from.unit_time);
    return moves_in_loads(instance, part, from.machine, to.machine)
               ? lags_in_loads(sent, lot_work(part, to.unit_time), travel)
               : lags_of_whole_lot(sent, travel);
}

Time work_to_hand_over(const Instance& instance, const Part& component, Time work) {
    const Time unit = ticks_per_unit(instance.decimals);
    const __int128_t divisor = __int128_t{whole_share} * unit;
    return std::min(work, static_cast<Time>((__int128_t{component.hand_over} * work + divisor - 1) / divisor) * unit);
}

Time longest_changes(const Instance& instance) {
    const std::vector<Time> setups = longest_setups(instance);
    const Time transport = longest_transport(instance);
    __int128_t sum = 0;
    for (const Operation& operation : instance.operations) {
        sum += __int128_t{transport} + setups[operation.family] + longest_own_setup(operation) + operation.wait;
    }
    return static_cast<Time>(std::min(sum, saturated));
}

Time horizon(const Instance& instance) {
    const MachineHours hours(instance);
    const std::vector<Time> setups = instance.calendars.empty() ? std::vector<Time>() : longest_setups(instance);

    // At worst each operation waits for all that came before it, then travels, is set up and runs.
    __int128_t end = __int128_t{last_exception(instance, hours)} + longest_changes(instance);
    for (const Operation& operation : instance.operations) {
        const Time setup = setups.empty() ? 0 : setups[operation.family] + longest_own_setup(operation);
        __int128_t longest = 0;
        for_each_staffing(instance, operation, [&](Staffing one) {
            const __int128_t work = std::min(__int128_t{instance.parts[operation.part].lot} * one.unit_time, saturated);
            longest = std::max(longest, longest_with_pauses(hours.of_setup(one), setup, work));
        });
        end = std::min(end + longest, saturated);
    }
    return static_cast<Time>(end);
}

}  // namespace isleplan
