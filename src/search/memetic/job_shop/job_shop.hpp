#pragma once

#include <cstdint>
#include <vector>

#include "search/memetic/graph/shop.hpp"

namespace isleplan::memetic {

/// A classic job shop, or a stretch of time cut out of one. What lies outside the stretch leaves its margins behind.
struct JobShop {
    using Length = std::int32_t;

    struct Margins {
        Length release = 0;   ///< When a route or a machine may begin.
        Length delivery = 0;  ///< The time from its end to the makespan.
    };

    struct Step {
        OperationId operation = none;  ///< The operations are numbered from 0, in any order.
        MachineId machine = none;
        Length duration = 0;
    };

    struct Route {
        Margins margins;
        std::vector<Step> steps;
    };

    std::vector<Route> routes;
    std::vector<Margins> machines;
    int operation_count = 0;
};

/// `shop.is_job_shop()` must hold.
[[nodiscard]] JobShop job_shop_of(const Shop& shop);

}  // namespace isleplan::memetic
