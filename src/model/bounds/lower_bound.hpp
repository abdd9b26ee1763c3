#pragma once

#include "isleplan/model/instance.hpp"

namespace isleplan {

/// A makespan that no schedule of `instance` beats: the best of the part, machine and load bounds.
[[nodiscard]] Time makespan_lower_bound(const Instance& instance);

}  // namespace isleplan
