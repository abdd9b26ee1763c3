#pragma once

#include <string>

#include "isleplan/model/changes.hpp"
#include "isleplan/model/schedule.hpp"

namespace isleplan::cli {

/// The routes if they fit on a screen, the branches taken and the late parts. Each table is followed by an empty line,
/// and is left out if the instance has nothing of its kind.
[[nodiscard]] std::string schedule_tables(const Instance& instance, const Schedule& schedule);

/// The operations that have moved, and the parts that are finished at another time, likewise.
[[nodiscard]] std::string change_tables(const Instance& instance, const Schedule& schedule, const PlanChanges& changes);

}  // namespace isleplan::cli
