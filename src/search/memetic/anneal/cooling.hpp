#pragma once

#include <cstdint>

namespace isleplan::memetic {

/// The part of a cooling that one offspring carries out. Unless a cooling is carried across generations, that is all.
struct Segment {
    double steps = 0;
    double from = 0;   ///< The share of the cooling that is done before it.
    double until = 1;  ///< The share that is done after it.

    [[nodiscard]] bool is_first() const { return from == 0; }
    [[nodiscard]] bool is_last() const { return until == 1; }
    [[nodiscard]] double steps_of_cooling() const { return steps / (until - from); }
};

/// A carried cooling has no more segments than this until they would take long.
inline constexpr int usual_segments = 20;

/// The segment that a generation has in an endless series of coolings, each longer than the one before. The founders
/// get a whole cooling of `first_steps`.
[[nodiscard]] Segment segment_in(std::int64_t generation, double first_steps);

/// The first and the last temperature of a segment. The costs say what their unit is.
struct Cooling {
    double first = 0;
    double last = 0;
    double settled = last / 4;
    bool goes_on = false;  ///< Whether another segment follows.

    /// The temperature falls evenly, and drops at the end so that the solution settles into the nearest optimum.
    [[nodiscard]] double at(double share_spent) const {
        return share_spent > 0.95 ? settled : first + (last - first) * share_spent;
    }

    [[nodiscard]] Cooling during(Segment segment) const {
        return {first + (last - first) * segment.from, first + (last - first) * segment.until, settled,
                !segment.is_last()};
    }
};

}  // namespace isleplan::memetic
