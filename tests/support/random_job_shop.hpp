#pragma once

#include <algorithm>

#include "support/random_instance.hpp"

namespace isleplan::test {

/// A random classic job shop. Jobs differ in length and may return to a machine. Some seeds have releases, busy
/// machines and operations of no length.
inline Instance random_job_shop(std::uint64_t seed, Shape shape = {}) {
    shape.alternatives = 1;
    Instance instance = random_instance(seed, shape);
    instance.setup_times = instance.plant_transport = Table();
    for (Plant& plant : instance.plants) plant.transport = Table();
    for (Machine& machine : instance.machines) machine.setup_times.reset();
    for (Part& part : instance.parts) {
        part.unit_load = part.lot;
        instance.operations[part.first_operation].after.clear();
        for (OperationId id = part.first_operation + 1; id < part.end_operation(); ++id) {
            instance.operations[id].after = {id - 1};
        }
    }
    return instance;
}

}  // namespace isleplan::test
