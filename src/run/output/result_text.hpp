#pragma once

#include <optional>
#include <string>

#include "isleplan/run/solve.hpp"

// The texts of a result that the program and the Python package share.
namespace isleplan {

/// The distance to the lower bound, as a share of the value. It is empty where it is too wide to mean anything.
[[nodiscard]] std::optional<double> most_gain_percent(Decimal value, Decimal bound);

/// For people: a value of the objective with that name, its bound, and what follows from the two.
[[nodiscard]] std::string score_line(std::string_view name, Decimal value, Decimal bound);

/// For people: the value, its bound and the effort, in a few lines.
[[nodiscard]] std::string figures_summary(const Instance& instance, const RunResult& result);

/// For scripts: one object on one line.
[[nodiscard]] std::string json_summary(const RunResult& result);

}  // namespace isleplan
