#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "model/assemblies/components.hpp"
#include "model/fixed/fixed_plans.hpp"
#include "model/random.hpp"
#include "model/staffing.hpp"
#include "model/timetable.hpp"
#include "support/random_choices.hpp"

namespace isleplan::test {

/// The earliest schedule for random plans, a random order and random machines and workers.
inline Schedule random_schedule(const Instance& instance, std::uint64_t seed) {
    Random random{seed};
    const FixedPlans plans(instance, choice_tree(instance));
    Picks picks = random_picks(instance, random);
    for (ChoiceId choice = 0; int& pick : picks) pick = plans.allowed_branch(choice++, pick);
    const Skipped skipped = skipped_by(instance, picks);
    const auto predecessors = plan_predecessors(instance, skipped);
    std::vector<OperationId> order;
    std::vector<MachineId> machine(instance.operations.size(), none);
    std::vector<WorkerId> worker = machine;
    const auto is_taken = [&](OperationId id) { return machine[id] != none; };
    for (auto left = std::count(skipped.begin(), skipped.end(), false); left > 0; --left) {
        OperationId id = random.below(instance.operation_count());
        while (skipped[id] || is_taken(id) || !std::ranges::all_of(predecessors[id], is_taken)) {
            id = (id + 1) % instance.operation_count();
        }
        const Alternative alternative = random.one_of(instance.operations[id].alternatives);
        machine[order.emplace_back(id)] = alternative.machine;
        for_each_staffing(instance, instance.operations[id], alternative, [&](Staffing one) {
            if (worker[id] == none || random.chance(0.5)) worker[id] = one.worker;
        });
    }
    return earliest_schedule(instance, with_components_first(instance, order), machine, worker);
}

}  // namespace isleplan::test
