#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

#include "isleplan/model/instance.hpp"

namespace isleplan {

/// In the order of the enumeration.
inline constexpr std::array<std::string_view, 4> time_unit_names{"seconds", "minutes", "hours", "days"};

/// Whether `text` is meant as a date, be it a valid one or not.
[[nodiscard]] bool looks_like_a_date(std::string_view text);

/// A moment as a person reads it: a date if the instance has a clock, and else a number.
[[nodiscard]] std::string moment_text(const Instance& instance, Time moment);
[[nodiscard]] std::string moment_text(const Instance& instance, Decimal moment);

/// A length of time, with its unit if the instance has a clock.
[[nodiscard]] std::string duration_text(const Instance& instance, Time duration);

/// Texts such as "Mon-Fri 06:00-22:00" that give exactly the repeating hours, or none if there are no such texts.
[[nodiscard]] std::vector<std::string> weekly_texts(const Clock& clock, const OpeningHours& hours, int decimals);

}  // namespace isleplan
