#pragma once

#include <cstdint>

#include "search/memetic/anneal.hpp"
#include "search/memetic/shop.hpp"

namespace isleplan::memetic {

/// How a generation's offspring are improved and selected. It follows from the shape of the instance and the number of
/// the generation alone, never from the budget, so that any run can be extended.
struct Recipe {
    std::int64_t annealing_steps = 0;  ///< For each offspring.
    std::int64_t tabu_steps = 0;       ///< For each offspring, after the annealing.
    double least_heat = 0;             ///< An offspring's first temperature lies between these two.
    double most_heat = 0;
    double last_temperature = 0;
    int spacing = 1;  ///< The distance that survivors should keep.
};

[[nodiscard]] Recipe recipe(const Shop& shop, std::int64_t generation);
[[nodiscard]] int default_population(const Instance& instance);

}  // namespace isleplan::memetic
