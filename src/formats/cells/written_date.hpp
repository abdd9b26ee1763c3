#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>

#include "formats/reading.hpp"

namespace isleplan::tables {

/// A date as a cell has it, such as "2027-01-04", "4.1.2027 14:00", "Jan 4, 2027 2:00 PM" or "2027년 1월 4일".
struct WrittenDate {
    std::array<std::string, 3> numbers{};
    std::optional<DateOrder> order{};  ///< It is set if the spelling shows it.
    bool has_points = false;           ///< Nobody puts the month first then.
    std::string time_of_day{};

    /// The date as a Clock reads it, or nothing if there is none with its numbers in that order.
    [[nodiscard]] std::optional<std::string> in_order(DateOrder assumed) const;
    [[nodiscard]] bool has_short_year() const;
};

/// Nothing if `text` is not spelled like a date.
[[nodiscard]] std::optional<WrittenDate> split_date(std::string_view text);

/// The date in a number such as 20270112 or 202701121430, if it is one of the years 1990 to 2099.
[[nodiscard]] std::optional<WrittenDate> split_compact_date(std::string_view text);

/// Whether a number could be a date in another form, such as 12012027. Where a date `is_likely`, so could 270112 and a
/// count of seconds since 1970.
[[nodiscard]] bool could_be_compact_date(std::string_view text, bool is_likely);

/// The seconds from 1970 to a date that stands alone, or nothing if it is none or could be one of two.
[[nodiscard]] std::optional<std::int64_t> seconds_of_date(std::string_view text, std::optional<DateOrder> order);

/// The date of a spreadsheet's count of days, to the second, or nothing outside its years. A whole count has a time of
/// day only if `with_time`.
[[nodiscard]] std::optional<std::string> date_of_serial(double serial, bool with_time);

/// A spreadsheet's count of days for a date as a Clock reads it.
[[nodiscard]] double serial_of_date(std::string_view date);

}  // namespace isleplan::tables
