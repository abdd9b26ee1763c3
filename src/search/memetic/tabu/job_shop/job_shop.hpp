#pragma once

#include <cstdint>
#include <vector>

#include "search/memetic/problem/deliveries.hpp"
#include "search/memetic/problem/solution.hpp"

namespace isleplan::memetic {

/// A classic job shop, or a stretch of time cut out of one. What lies outside the stretch leaves releases and
/// deliveries.
struct JobShop {
    using Length = std::int32_t;

    /// A problem with these features alone is a job shop.
    static constexpr Features exact{Feature::machines,      Feature::routes,           Feature::releases,
                                    Feature::busy_machines, Feature::initial_families, Feature::due_dates,
                                    Feature::decimal_times, Feature::weighted_sum};
    /// With the others too, a job shop can stand in for one of its solutions.
    static constexpr Features supported = exact.with(
        {Feature::alternatives, Feature::plant_choice, Feature::free_routes, Feature::choices, Feature::setups,
         Feature::transport, Feature::overlap, Feature::own_setups, Feature::waits, Feature::facts});

    struct Ends {
        Length release = 0;   ///< When a route or a machine may begin.
        Length delivery = 0;  ///< The time from its end to the makespan.
    };

    struct Step {
        OperationId operation = none;  ///< It is below `operation_count`.
        MachineId machine = none;
        Length duration = 0;
    };

    struct Route {
        Ends ends;
        std::vector<Step> steps;
    };

    std::vector<Route> routes;
    std::vector<Ends> machines;
    int operation_count = 0;
    Time unit = 1;  ///< The ticks in a length of 1.

    [[nodiscard]] int step_count() const;
};

/// The job shop that is left when `solution` keeps its plans, routes and machines. Each operation's present setup and
/// transport count as part of its duration, and all times are rounded where they would not fit 32 bits.
[[nodiscard]] JobShop job_shop_of(const Problem& problem, const Solution& solution, const Deliveries& deliveries = {});

}  // namespace isleplan::memetic
