#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/text/scalars.hpp"
#include "isleplan/model/builder.hpp"
#include "model/text/faults.hpp"

namespace isleplan {

inline constexpr std::string_view a_time = "a time";

/// Text read as a time, exactly and in no locale: 2.5, 2.50 and 25e-1 are the same.
struct WrittenTime {
    explicit WrittenTime(std::string_view text);

    [[nodiscard]] bool ok() const { return kind == WholeNumber::Kind::whole && value.ticks >= 0; }
    /// What is wrong with `text`, which is not `ok`.
    [[nodiscard]] std::string complaint(std::string_view text) const;

    Decimal value;  ///< It has the fewest decimals that fit.
    WholeNumber::Kind kind = WholeNumber::Kind::whole;
};

/// The size of a tick is known only once the whole file is read. Each time that a reader puts
/// into a spec is therefore packed: its lowest three bits hold its own decimal places. A packed 0 is 0.
[[nodiscard]] constexpr Time packed(Decimal time) { return time.ticks * 8 + time.decimals; }
[[nodiscard]] constexpr Decimal unpacked(Time time) { return {time >> 3, static_cast<int>(time & 7)}; }

/// A count of millionths with the fewest decimals that fit, or nothing if its ticks would pass 2^53.
[[nodiscard]] std::optional<Decimal> from_millionths(__int128_t millionths);
[[nodiscard]] constexpr __int128_t in_millionths(Decimal time) {
    return __int128_t{time.ticks} * ticks_per_unit(most_decimals - time.decimals);
}

/// A valid instance from a spec whose times are packed, or an InputError with its faults and those already in `faults`.
/// `notes` is told of the alternatives that fit no shift.
[[nodiscard]] Instance build_from_packed(InstanceSpec spec, Faults& faults, std::vector<std::string>* notes = nullptr);

}  // namespace isleplan
