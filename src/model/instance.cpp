#include "isleplan/model/instance.hpp"

#include <algorithm>

namespace isleplan {

const Alternative* Operation::on(MachineId machine) const {
    const auto found = std::ranges::lower_bound(alternatives, machine, {}, &Alternative::machine);
    return found != alternatives.end() && found->machine == machine ? &*found : nullptr;
}

std::span<const Choice> Instance::choices_of(PartId part) const {
    return {std::ranges::lower_bound(choices, part, {}, &Choice::part),
            std::ranges::upper_bound(choices, part, {}, &Choice::part)};
}

const Fixed* Instance::fixed_of(OperationId operation) const {
    const auto found = std::ranges::lower_bound(fixed, operation, {}, &Fixed::operation);
    return found != fixed.end() && found->operation == operation ? &*found : nullptr;
}

Time Instance::transport(MachineId from, MachineId to) const {
    if (from == to) return 0;
    const PlantId source = machines[from].plant;
    const PlantId target = machines[to].plant;
    if (source != target) return plant_transport(source, target);
    const Plant& plant = plants[source];
    return plant.transport(from - plant.first_machine, to - plant.first_machine);
}

}  // namespace isleplan
