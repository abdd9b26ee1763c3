#pragma once

#include "model/random.hpp"
#include "search/memetic/graph/shop.hpp"
#include "search/memetic/graph/solution.hpp"

namespace isleplan::memetic {

/// A random order, in which each operation takes a machine that is quick for it and soon free.
[[nodiscard]] Plan random_plan(const Shop& shop, Random& random);

/// The mother's plan, in which a few random parts have the route, the machines and the places that the father gives
/// them.
[[nodiscard]] Plan crossover(const Shop& shop, const Plan& mother, const Plan& father, Random& random);

/// Moves all operations of a random part earlier or later, in the order of their route, and onto random machines.
void mutate(const Shop& shop, Plan& plan, Random& random);

}  // namespace isleplan::memetic
