#pragma once

#include <optional>
#include <string_view>

namespace isleplan {

/// The seconds in a plain number, in units as in "90s", "1h30m" and "2d", or in Slurm's forms "M:S", "H:M:S" and
/// "D-H[:M[:S]]".
[[nodiscard]] std::optional<double> parse_duration(std::string_view text);

}  // namespace isleplan
