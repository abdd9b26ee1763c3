#pragma once

#include "isleplan/model/instance.hpp"
#include "model/random.hpp"

namespace isleplan {

/// Puts a shop that works around the clock on shifts, in minutes from a Monday's midnight. Due dates move to the mean
/// moment by which a machine has been open for that long.
void add_calendars(Instance& instance, Random& random);

}  // namespace isleplan
