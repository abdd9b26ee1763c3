#pragma once

#include "isleplan/model/instance.hpp"

/// The scale of an instance's times. A valid instance has the fewest decimals that fit, so that kernels keep narrow
/// lanes, and so that it reads back from its JSON with the same ticks.
namespace isleplan {

/// The fewest decimals in which all times of `instance` can be written.
[[nodiscard]] int least_decimals(const Instance& instance);

/// Expresses the same times in ticks of `decimals` places, which is at least `least_decimals`. The caller sees to it
/// that none overflows.
void set_decimals(Instance& instance, int decimals);

}  // namespace isleplan
