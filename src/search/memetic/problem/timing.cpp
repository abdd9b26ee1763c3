#include "search/memetic/problem/timing.hpp"

namespace isleplan::memetic {
namespace {

// A table that holds a single number maps every row and every column to that number.
const Time* row(const Table& table, int from) {
    return table.cells().data() + static_cast<std::size_t>(from) * table.size();
}
int column(const Table& table, int to) { return table.is_matrix() ? to : 0; }

}  // namespace

Timing::Timing(const Instance& instance, const Reduction& reduction)
    : instance_(&instance),
      no_setups_(instance.families.size() + 1, 0),
      setup_mode_(reduction.features.has(Feature::setups) ? instance.setup_mode : SetupMode::detached),
      has_lags_(reduction.features.has(Feature::transport) || reduction.features.has(Feature::overlap)),
      has_releases_(reduction.features.has(Feature::releases)) {
    require_support(reduction.features, supported, "the memetic search's timing");
    for (const MachineId id : reduction.machines) {
        const Machine& machine = instance.machines[id];
        const Plant& plant = instance.plants[machine.plant];
        const int place = id - plant.first_machine;
        sites_.push_back({.plant = machine.plant,
                          .column_within = column(plant.transport, place),
                          .column_between = column(instance.plant_transport, machine.plant),
                          .within = row(plant.transport, place),
                          .between = row(instance.plant_transport, machine.plant),
                          .available_from = machine.available_from,
                          .first_setups = machine.initial_family == none
                                              ? no_setups_.data()
                                              : row(instance.setup_table(id), machine.initial_family)});
    }
}

Mode Timing::mode(OperationId operation, Alternative alternative, MachineId machine) const {
    const Part& part = instance_->part_of(operation);
    const FamilyId family = instance_->operations[operation].family;
    const Table& setups = instance_->setup_table(alternative.machine);
    const int zone = part.unit_load < part.lot ? plant(machine) : -1 - machine;
    return {
        lot_work(part, alternative.unit_time), row(setups, family), column(setups, family), machine, operation, zone};
}

}  // namespace isleplan::memetic
