#pragma once

#include <functional>

#include "isleplan/model/objective.hpp"

namespace isleplan::cli {

/// What lies between a schedule and a value that none can beat.
struct Standing {
    Schedule schedule;
    Time bound = 0;
};

/// Has CP-SAT, in the package isleplan_prove, improve on either until they meet or it `should_stop`. The schedule that
/// it returns has passed the checker. Throws an InputError if OR-Tools is missing or the model refuses the instance.
[[nodiscard]] Standing improved_by_cp_sat(const Instance& instance, Objective objective, Standing known, int threads,
                                          const std::function<bool()>& should_stop);

}  // namespace isleplan::cli
