#pragma once

#include <compare>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "isleplan/model/decimal.hpp"
#include "isleplan/model/errors.hpp"

namespace isleplan {

/// It holds `from` but not `until`.
struct Span {
    Time from = 0;
    Time until = 0;

    // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 misreads the defaulted operator.
    auto operator<=>(const Span&) const = default;
};

/// When a calendar is open.
struct OpeningHours {
    /// After how long `open` repeats. Without one, the calendar is open unless it is `closed`.
    std::optional<Time> period{};
    /// Each begins within the period, is no longer than it, and may run past its end.
    std::vector<Span> open{};
    std::vector<Span> also_open{};
    std::vector<Span> closed{};  ///< These win over the others.

    // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 misreads the defaulted operator.
    auto operator<=>(const OpeningHours&) const = default;
};

enum class TimeUnit { seconds, minutes, hours, days };

/// Ties times to dates. There are no time zones: every day has 24 hours. Texts that cannot be read throw an InputError,
/// and a moment that ticks of `decimals` places cannot hold is rounded.
struct Clock {
    std::int64_t start = 0;  ///< The moment 0, in seconds since 1970 began.
    TimeUnit unit = TimeUnit::minutes;

    /// `date` is such as "2027-01-04 06:00", "2027-01-04T06:00:30" or "2027-01-04".
    [[nodiscard]] static Clock starting(std::string_view date, TimeUnit unit);

    /// A bare date is the day's start. One before the clock's start gives a negative time.
    [[nodiscard]] Time moment(std::string_view date, int decimals = 0) const;
    /// The same, but a bare date is the day's end.
    [[nodiscard]] Time deadline(std::string_view date, int decimals = 0) const;
    /// The spans of a text such as "Mon-Fri 06:00-22:00", which repeat after a `week`.
    [[nodiscard]] std::vector<Span> weekly(std::string_view text, int decimals = 0) const;
    [[nodiscard]] Time week(int decimals = 0) const;

    /// Such as "2027-01-04 06:00", with seconds unless they are 0. It is empty outside the years 1 to 9999.
    [[nodiscard]] std::string date(Decimal moment) const;

    bool operator==(const Clock&) const = default;
};

}  // namespace isleplan
