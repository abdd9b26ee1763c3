#pragma once

#include <string>

#include "isleplan/run/solve.hpp"

/// The texts that describe a run's progress and result.
namespace isleplan::cli {

/// Such as "1:02:03".
[[nodiscard]] std::string clock_text(double seconds);

[[nodiscard]] std::string progress_line(const RunProgress& progress);

/// For people: the tables of the schedule, and then the figures.
[[nodiscard]] std::string summary(const Instance& instance, const RunResult& result);

}  // namespace isleplan::cli
