#pragma once

#include <cstdint>
#include <vector>

#include "search/memetic/problem/problem.hpp"

namespace isleplan::memetic {

/// A classic job shop, or a stretch of time cut out of one. What lies outside the stretch leaves releases and
/// deliveries.
struct JobShop {
    using Length = std::int32_t;

    struct Ends {
        Length release = 0;   ///< When a route or a machine may begin.
        Length delivery = 0;  ///< The time from its end to the makespan.
    };

    struct Step {
        OperationId operation = none;  ///< The operations are numbered from 0, in any order.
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
};

/// `problem.is_job_shop()` must hold.
[[nodiscard]] JobShop job_shop_of(const Problem& problem);

}  // namespace isleplan::memetic
