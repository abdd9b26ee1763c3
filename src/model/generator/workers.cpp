#include "model/generator/workers.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace isleplan {
namespace {

constexpr int machines_per_crew = 3;
constexpr double unattended_share = 0.15;
constexpr double day_off_share = 0.2;
constexpr int workdays = 5;

/// The new worker attends the machines [first, end), but for `left_out`.
void add_attendant(Instance& instance, MachineId first, MachineId end, MachineId left_out) {
    for (MachineId machine = first; machine < end; ++machine) {
        if (machine != left_out) instance.machines[machine].workers.push_back(instance.worker_count());
    }
    instance.workers.push_back({fmt::format("W{}", instance.worker_count() + 1)});
}

void add_days_off(Instance& instance, Time day, Random& random) {
    for (WorkerId worker = 0; worker < instance.worker_count(); ++worker) {
        if (!random.chance(day_off_share)) continue;
        const Time from = random.below(workdays) * day;
        instance.calendars.push_back({std::vector<MachineId>(), {.closed = {{from, from + day}}}, {worker}});
    }
}

}  // namespace

void add_workers(Instance& instance, Random& random) {
    instance.name += "-workers";
    for (const Plant& plant : instance.plants) {
        const MachineId plant_end = plant.first_machine + plant.machine_count;
        for (MachineId first = plant.first_machine; first < plant_end; first += machines_per_crew) {
            const MachineId end = std::min(first + machines_per_crew, plant_end);
            add_attendant(instance, first, end, none);
            if (end - first == machines_per_crew) add_attendant(instance, first, end, random.between(first, end - 1));
        }
    }
    for (Machine& machine : instance.machines) machine.unattended = random.chance(unattended_share);
    if (instance.clock) add_days_off(instance, instance.clock->week() / 7, random);
}

}  // namespace isleplan
