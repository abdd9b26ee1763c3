#pragma once

#include "isleplan/model/random.hpp"
#include "search/memetic/plan.hpp"
#include "search/memetic/shop.hpp"

namespace isleplan::memetic {

/// A random order, in which each operation takes a machine that is quick for it and soon free.
[[nodiscard]] Plan random_plan(const Shop& shop, Random& random);

/// Merges two orders: again and again a random parent gives its first operation that is not yet taken, with its
/// machine. Whatever comes earlier in both parents does so in the child, so the precedences hold.
[[nodiscard]] Plan crossover(const Plan& mother, const Plan& father, Random& random);

/// Moves all operations of a random part earlier or later, in the order of their route, and onto random machines.
void mutate(const Shop& shop, Plan& plan, Random& random);

}  // namespace isleplan::memetic
