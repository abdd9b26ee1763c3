#pragma once

#include <array>
#include <string>

#include "formats/reading.hpp"
#include "isleplan/run/options.hpp"

namespace isleplan {

/// The options that every command takes which reads an instance.
inline constexpr std::array reading_options{"format", "instance", "encoding",   "column", "time-unit",
                                            "start",  "shifts",   "date-order", "literal"};

/// Throws an InputError for a start that is no date.
[[nodiscard]] Reading reading_of(const Options& options);

// Each returns the one spelling of an option's text, or throws an InputError.
[[nodiscard]] std::string canonical_columns(const std::string& text);
[[nodiscard]] std::string canonical_time_unit(const std::string& text);
[[nodiscard]] std::string canonical_shifts(const std::string& text);

}  // namespace isleplan
