#pragma once

#include <numeric>
#include <string>

#include "model/random.hpp"
#include "model/staffing.hpp"

namespace isleplan::test {

/// Up to three workers. Some are alike, some operations have times by worker, and some machines are unattended.
inline void add_workers(Instance& instance, Random& random) {
    for (int left = random.between(1, 3); left > 0; --left) instance.workers.push_back({"w" + std::to_string(left)});
    const bool are_alike = random.chance(0.3);
    for (Machine& machine : instance.machines) {
        for (WorkerId worker = 0; worker < instance.worker_count(); ++worker) {
            if (are_alike || random.chance(0.5)) machine.workers.push_back(worker);
        }
        machine.unattended = random.chance(0.3);
    }
    for (Operation& operation : instance.operations) {
        if (are_alike || random.chance(0.7)) continue;
        const MachineId machine = random.one_of(operation.alternatives).machine;
        for (WorkerId worker = 0; worker < instance.worker_count(); ++worker) {
            if (random.chance(0.6)) operation.times_by_worker.push_back({machine, worker, random.between(0, 6)});
        }
    }
}

/// Components, in no order of the parts. With `in_chains`, parts are alike enough to continue each other's route.
inline void add_components(Instance& instance, Random& random, bool in_chains) {
    std::vector<PartId> parts(instance.parts.size());
    std::iota(parts.begin(), parts.end(), 0);
    random.shuffle(parts);
    for (int at = 0; at < instance.part_count(); ++at) {
        Part& part = instance.parts[parts[at]];
        if (in_chains) part.unit_load = part.lot = 2;
        if (in_chains && random.chance(0.7)) part.due.reset();
        if (!in_chains && random.chance(0.4)) part.hand_over = random.between<std::int64_t>(1, whole_share);
        for (int earlier = std::max(at - (in_chains ? 1 : 3), 0); earlier < at; ++earlier) {
            const int user = in_chains ? 0 : random.below(part.operation_count);
            if (random.chance(0.6)) instance.operations[part.first_operation + user].needs.push_back(parts[earlier]);
        }
    }
}

}  // namespace isleplan::test
