#pragma once

#include <map>
#include <optional>
#include <string>

#include "isleplan/run/options.hpp"
#include "model/replanning/old_plan.hpp"

namespace isleplan {

/// The moment that `--now` names, or else the instance's. Throws an InputError if it is none, or is before that.
[[nodiscard]] Decimal now_of(const Instance& instance, const Options& options);

/// Reads and checks the schedules of `--start-from` and `--actuals`, if given, and returns them by option as CSV with
/// the instance's numbers for moments. Equal meanings give equal text.
[[nodiscard]] std::map<std::string, std::string> read_plan_files(const Instance& instance, const Options& given);

}  // namespace isleplan
