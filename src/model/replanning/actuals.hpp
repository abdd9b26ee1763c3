#pragma once

#include <span>
#include <string>

#include "isleplan/model/checker.hpp"

namespace isleplan {

/// A row of a table of what really happened.
struct Actual {
    ScheduleRow row;  ///< Its end is its start while it is under way.
    bool is_under_way = false;
};

/// Throws an InputError that names `source` and each row that cannot have happened in this shop by `now`.
void check_actuals(const Instance& instance, std::span<const Actual> actuals, Decimal now, const std::string& source);

}  // namespace isleplan
