#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "model/random.hpp"
#include "model/timing.hpp"
#include "support/random_choices.hpp"

namespace isleplan::test {

/// The earliest schedule for random plans, a random order and random machines.
inline Schedule random_schedule(const Instance& instance, std::uint64_t seed) {
    Random random{seed};
    const Skipped skipped = skipped_by(instance, random_picks(instance, random));
    const auto predecessors = plan_predecessors(instance, skipped);
    Timetable timetable(instance);
    const auto is_booked = [&](OperationId id) { return timetable.schedule().bookings[id].machine != none; };
    for (auto left = std::count(skipped.begin(), skipped.end(), false); left > 0; --left) {
        OperationId id = random.below(instance.operation_count());
        while (skipped[id] || is_booked(id) || !std::ranges::all_of(predecessors[id], is_booked)) {
            id = (id + 1) % instance.operation_count();
        }
        const std::vector<Alternative>& alternatives = instance.operations[id].alternatives;
        timetable.append(id, alternatives[random.below(alternatives.size())]);
    }
    return timetable.schedule();
}

}  // namespace isleplan::test
