#pragma once

#include "isleplan/model/instance.hpp"
#include "model/random.hpp"

namespace isleplan {

/// Joins neighbouring parts into orders, each a tree of components. Only an order's top part keeps its due date.
void add_assemblies(Instance& instance, Random& random);

}  // namespace isleplan
