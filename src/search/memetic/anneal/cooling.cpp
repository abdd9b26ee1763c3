#include "search/memetic/anneal/cooling.hpp"

#include <algorithm>
#include <cmath>

namespace isleplan::memetic {
namespace {

/// A run that ends within a cooling loses that one, so long coolings grow slowly. Short ones are soon left behind.
constexpr double long_steps = 3e7;
constexpr double growth_while_short = 4;
constexpr double growth_when_long = 1.45;
/// A segment needs this multiple of the founders' steps before its result says more than its noise.
constexpr double shortest_segment = 2.5;
constexpr double most_segment_steps = 3e8;

}  // namespace

Segment segment_in(std::int64_t generation, double first_steps) {
    auto done = static_cast<double>(generation);
    for (double steps = first_steps;; steps *= steps < long_steps ? growth_while_short : growth_when_long) {
        const double wanted = std::clamp<double>(steps / (shortest_segment * first_steps), 1, usual_segments);
        const double segments = std::floor(std::max(wanted, steps / most_segment_steps));
        if (done < segments) return {steps / segments, done / segments, (done + 1) / segments};
        done -= segments;
    }
}

}  // namespace isleplan::memetic
