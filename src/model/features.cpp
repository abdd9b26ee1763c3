#include "model/features.hpp"

#include <stdexcept>

#include "model/routes.hpp"
#include "model/score.hpp"

namespace isleplan {

/// It names every member, so that a new one stops it from compiling.
Features features_of(const Instance& instance, Objective objective) {
    const auto& [name, note, plants, machines, parts, operations, plant_transport, families, setup_times, setup_mode,
                 choices, decimals, calendars, unbroken_setups, fixed, now, clock, workers] = instance;
    Features features;
    features.add_if(Feature::weighted_sum, is_weighted_sum(objective));
    features.add_if(Feature::machines, machines.size() > 1);
    features.add_if(Feature::transport, plant_transport.longest() > 0);
    features.add_if(Feature::setups, setup_times.longest() > 0);
    features.add_if(Feature::choices, !choices.empty());
    features.add_if(Feature::decimal_times, decimals > 0);
    features.add_if(Feature::calendars, !calendars.empty());
    features.add_if(Feature::unbroken, unbroken_setups);
    features.add_if(Feature::now, now > 0);
    features.add_if(Feature::clock, clock.has_value());
    features.add_if(Feature::workers, !workers.empty());
    for (const Fixed& one : fixed)
        features.add_if(instance.is_fact(one) ? Feature::facts : Feature::fixed_starts, true);
    for (const auto& [own_name, first_machine, machine_count, transport] : plants) {
        features.add_if(Feature::transport, transport.longest() > 0);
    }
    for (const auto& [own_name, plant, available_from, own_setups, initial_family, own_workers, unattended] :
         machines) {
        features.add_if(Feature::workers, unattended);
        features.add_if(Feature::busy_machines, available_from > 0);
        features.add_if(Feature::setups, own_setups && own_setups->longest() > 0);
        features.add_if(Feature::initial_families, initial_family != none);
    }
    for (const Part& part : parts) {
        const auto& [own_name, lot, unit_load, release, first_operation, operation_count, due, weight, hand_over] =
            part;
        features.add_if(Feature::needs, hand_over < whole_share);
        features.add_if(Feature::overlap, unit_load < lot);
        features.add_if(Feature::releases, release > 0);
        features.add_if(Feature::routes, operation_count > 1);
        features.add_if(Feature::due_dates, due.has_value());
        features.add_if(Feature::overdue, due.value_or(0) < 0);
        features.add_if(Feature::free_routes, !has_one_route(instance, part));
    }
    for (const auto& [own_name, part, family, alternatives, after, setups, wait, unbroken, needs, by_worker] :
         operations) {
        features.add_if(Feature::needs, !needs.empty());
        features.add_if(Feature::setups, !setups.empty());
        features.add_if(Feature::own_setups, !setups.empty());
        features.add_if(Feature::waits, wait > 0);
        features.add_if(Feature::unbroken, unbroken);
        features.add_if(Feature::alternatives, alternatives.size() > 1);
        features.add_if(Feature::plant_choice,
                        machines[alternatives.front().machine].plant != machines[alternatives.back().machine].plant);
    }
    return features;
}

void require_support(Features features, Features supported, const std::string& user) {
    if (features.are_within(supported)) return;
    throw std::logic_error(user + " does not support a feature of this instance, which is a fault in Isleplan");
}

}  // namespace isleplan
