#pragma once

#include <string>

#include "isleplan/model/schedule.hpp"

namespace isleplan::cli {

/// The routes if they fit on a screen, the branches taken and the late parts. Each table is followed by an empty line,
/// and is left out if the instance has nothing of its kind.
[[nodiscard]] std::string schedule_tables(const Instance& instance, const Schedule& schedule);

}  // namespace isleplan::cli
