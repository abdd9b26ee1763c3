#pragma once

#include <iosfwd>
#include <string>

#include "isleplan/model/table.hpp"

namespace isleplan {

/// The most decimal places that a time may have.
inline constexpr int most_decimals = 6;

/// The ticks in one unit of time: 10 to the power of `decimals`.
[[nodiscard]] constexpr Time ticks_per_unit(int decimals) {
    Time ticks = 1;
    for (; decimals > 0; --decimals) ticks *= 10;
    return ticks;
}

/// A time in the instance's own unit, exactly: {955, 2} is 9.55.
struct Decimal {
    Time ticks = 0;
    int decimals = 0;

    /// Such as "9.55" or "12": no exponent, no zeros after the last decimal, and a point in every locale.
    [[nodiscard]] std::string text() const;
    [[nodiscard]] double to_double() const;
};

std::ostream& operator<<(std::ostream& stream, Decimal time);

}  // namespace isleplan
