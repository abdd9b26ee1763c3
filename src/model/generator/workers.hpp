#pragma once

#include "isleplan/model/instance.hpp"
#include "model/random.hpp"

namespace isleplan {

/// Gives every three machines of a plant two workers, and lets some machines run unattended. In a shop on shifts, some
/// workers have a day off in the first week.
void add_workers(Instance& instance, Random& random);

}  // namespace isleplan
