#pragma once

#include <algorithm>
#include <cstdint>

#include "model/building/building.hpp"
#include "support/random_orders.hpp"
#include "support/random_schedule.hpp"
#include "support/random_workers.hpp"

namespace isleplan::test {

/// Spans that may touch, overlap and be empty.
inline std::vector<Span> random_spans(Random& random, int most, Time first_before, Time longest) {
    std::vector<Span> spans(random.between(0, most));
    for (Span& span : spans) {
        span.from = random.below(first_before);
        span.until = span.from + random.between<Time>(0, longest);
    }
    return spans;
}

inline Calendar random_calendar(Random& random, int machines) {
    Calendar calendar;
    if (random.chance(0.75)) calendar.machines = std::vector{random.below(machines), random.below(machines)};
    if (random.chance(0.75)) {
        const Time period = random.one_of(std::array<Time, 4>{12, 24, 48, 72});
        const Time from = random.below(period);
        calendar.hours = {period, random_spans(random, 2, period, period / 3)};
        calendar.hours.open.push_back({from, from + random.between(period / 3, period)});
    }
    calendar.hours.also_open = random_spans(random, 2, 150, 40);
    calendar.hours.closed = random_spans(random, 2, 150, 30);
    return calendar;
}

inline void add_demands(Instance& instance, Random& random) {
    const double share = random.below(3) * 0.2;
    instance.unbroken_setups = random.chance(share);
    for (Operation& operation : instance.operations) {
        operation.unbroken = random.chance(share);
        if (random.chance(share)) operation.wait = random.between(1, 20);
        if (!random.chance(share)) continue;
        for (std::size_t at = 0; at < operation.alternatives.size(); ++at)
            operation.setups.push_back(random.between(1, 6));
    }
    for (Part& part : instance.parts) {
        if (part.due && random.chance(0.1)) part.due = -*part.due;
    }
}

/// Fixes the beginnings of some routes about where a random schedule has them. Facts may break any rule.
inline void add_fixed(Instance& instance, Random& random) {
    const Schedule schedule = random_schedule(instance, random.next());
    instance.now = random.chance(0.6) ? random.between<Time>(0, schedule.makespan() / 2 + 1) : 0;
    std::vector<bool> is_free(instance.parts.size(), false);
    for (const OperationId id : schedule.by_start()) {
        const Booking& booking = schedule.bookings[id];
        const PartId part = instance.operations[id].part;
        is_free[part] = is_free[part] || random.chance(booking.start < instance.now ? 0.2 : 0.6);
        const std::vector<PartId>& needs = instance.operations[id].needs;
        if (std::ranges::any_of(needs, [&](PartId component) { return is_free[component]; })) is_free[part] = true;
        if (is_free[part] && !(needs.empty() && instance.operations[id].after.empty() && random.chance(0.2))) continue;
        Fixed fixed{id, booking.machine, booking.start, std::nullopt, booking.worker};
        if (random.chance(0.3)) fixed.start = std::max<Time>(fixed.start + random.between(-15, 40), 0);
        if (instance.is_fact(fixed) && random.chance(0.4)) fixed.end = fixed.start + random.between(0, 60);
        instance.fixed.push_back(fixed);
    }
    std::ranges::sort(instance.fixed, {}, &Fixed::operation);
}

/// Applies `change` to a copy of the instance until the result is valid.
inline Instance validly_changed(const Instance& instance, const auto& change) {
    while (true) {
        Instance changed = instance;
        change(changed);
        try {
            Faults faults;
            finish_building(changed, faults);
            return changed;
        } catch (const InputError&) {
            continue;
        }
    }
}

/// Random orders in a shop that has, in some seeds, each of calendars, waits, own setups, unbroken work and setups,
/// facts and fixed starts. One seed in eight differs from a plain shop by one calendar alone, and what is fixed.
/// Two seeds in three have workers, components or both.
inline Instance random_factory(std::uint64_t seed, const Shape& shape = {}) {
    Random random{seed, 4};
    const auto kind = seed % 3 == 0 ? 0 : random.between(1, 3);
    const Instance shop = validly_changed(random_orders(seed, shape), [&](Instance& instance) {
        if (kind % 2 == 1) add_workers(instance, random);
        if (kind >= 2) add_components(instance, random, random.chance(0.25));
        if (seed % 8 == 1) {
            instance.calendars = {{.hours = random_calendar(random, 1).hours}};
            instance.plant_transport = {};
            for (Plant& plant : instance.plants) plant.transport = {};
            return;
        }
        for (int left = random.below(4); left > 0; --left)
            instance.calendars.push_back(random_calendar(random, instance.machine_count()));
        for (WorkerId worker = 0; worker < instance.worker_count(); ++worker) {
            if (random.chance(0.3))
                instance.calendars.push_back({std::vector<MachineId>(), random_calendar(random, 1).hours, {worker}});
        }
        add_demands(instance, random);
    });
    if (random.chance(0.4)) return shop;
    return validly_changed(shop, [&](Instance& instance) { add_fixed(instance, random); });
}

}  // namespace isleplan::test
