#pragma once

#include <type_traits>
#include <utility>
#include <vector>

#include "isleplan/model/instance.hpp"
#include "model/fields.hpp"

namespace isleplan {

/// Calls `visit` with every time of `instance`, which it may change unless the instance is const. This is the one list
/// of them. It names every member, so that a new one stops it from compiling.
template <Is<Instance> AnyInstance>
void for_each_time(AnyInstance& instance, auto visit) {
    const auto visit_table = [&](auto& table) {
        if constexpr (std::is_const_v<AnyInstance>) {
            for (const Time cell : table.cells()) visit(cell);
        } else {
            std::vector<Time> cells = table.cells();
            for (Time& cell : cells) visit(cell);
            table = Table(table.size(), std::move(cells));
        }
    };
    auto& [name, note, plants, machines, parts, operations, plant_transport, families, setup_times, setup_mode, choices,
           decimals, calendars, unbroken_setups, fixed, now, clock, workers] = instance;
    for (auto& [own_name, first_machine, machine_count, transport] : plants) visit_table(transport);
    for (auto& [own_name, plant, available_from, own_setups, initial_family, own_workers, unattended] : machines) {
        visit(available_from);
        if (own_setups) visit_table(*own_setups);
    }
    for (auto& [own_name, lot, unit_load, release, first_operation, operation_count, due, weight, hand_over] : parts) {
        visit(release);
        if (due) visit(*due);
    }
    for (auto& [own_name, part, family, alternatives, after, setups, wait, unbroken, needs, by_worker] : operations) {
        for (auto& [machine, worker, unit_time] : by_worker) visit(unit_time);
        for (auto& [machine, unit_time] : alternatives) visit(unit_time);
        for (auto& setup : setups) visit(setup);
        visit(wait);
    }
    for (auto& [own_machines, hours, own_workers] : calendars) {
        auto& [period, open, also_open, closed] = hours;
        if (period) visit(*period);
        for (auto* spans : {&open, &also_open, &closed}) {
            for (auto& [from, until] : *spans) {
                visit(from);
                visit(until);
            }
        }
    }
    for (auto& [operation, machine, start, end, worker] : fixed) {
        visit(start);
        if (end) visit(*end);
    }
    visit(now);
    visit_table(plant_transport);
    visit_table(setup_times);
}

}  // namespace isleplan
