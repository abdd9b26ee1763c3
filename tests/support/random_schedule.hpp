#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "model/random.hpp"
#include "model/timing.hpp"

namespace isleplan::test {

/// The earliest schedule for a random order and random machines.
inline Schedule random_schedule(const Instance& instance, std::uint64_t seed) {
    Random random{seed};
    Timetable timetable(instance);
    const auto is_booked = [&](OperationId id) { return timetable.schedule().bookings[id].machine != none; };
    for (int left = instance.operation_count(); left > 0; --left) {
        OperationId id = random.below(instance.operation_count());
        while (is_booked(id) || !std::ranges::all_of(instance.operations[id].after, is_booked)) {
            id = (id + 1) % instance.operation_count();
        }
        const std::vector<Alternative>& alternatives = instance.operations[id].alternatives;
        timetable.append(id, alternatives[random.below(alternatives.size())]);
    }
    return timetable.schedule();
}

}  // namespace isleplan::test
