#pragma once

#include <optional>

#include "isleplan/model/instance.hpp"

/// The scale of an instance's times. A valid instance has the fewest decimals that fit, so that kernels keep narrow
/// lanes, and so that it reads back from its JSON with the same ticks.
namespace isleplan {

/// The fewest decimals in which all times of `instance` can be written.
[[nodiscard]] int least_decimals(const Instance& instance);

/// Expresses the same times in ticks of `decimals` places, which is at least `least_decimals`. The caller sees to it
/// that none overflows.
void set_decimals(Instance& instance, int decimals);

/// Whether `set_decimals` would leave every time of `instance`, and its horizon, at most `limit`.
[[nodiscard]] bool fits_in_ticks(const Instance& instance, int decimals, Time limit);

/// `time` in ticks of `decimals` places, which are at least its own, or nothing if their count would pass `limit`.
[[nodiscard]] inline std::optional<Time> in_ticks(Decimal time, int decimals, Time limit) {
    const __int128_t ticks = __int128_t{time.ticks} * ticks_per_unit(decimals - time.decimals);
    if (ticks > limit || ticks < -limit) return std::nullopt;
    return static_cast<Time>(ticks);
}

}  // namespace isleplan
