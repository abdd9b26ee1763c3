#include "search/memetic/problem/quick_hours.hpp"

#include <bit>
#include <limits>

namespace isleplan::memetic {

QuickHours::QuickHours(const Hours& hours, Span wanted, int most_stretches) : hours_(&hours) {
    if (hours.is_always_open()) return;
    most_stretches = std::min<int>(most_stretches, std::numeric_limits<std::uint16_t>::max());
    const Time end = hours.open_before(std::max(wanted.from, wanted.until));
    for (Time open = hours.stretch_begin(hours.open_before(wanted.from));;
         open = std::min(hours.stretch(open).until, end)) {
        stretches_.push_back({hours.moment_at(open), open});
        if (open == end || std::ssize(stretches_) > most_stretches) break;
    }
    by_moment_ = index_by(&Stretch::moment);
    by_open_time_ = index_by(&Stretch::open);
}

/// With a few spans for each stretch, few of them hold the beginnings of two.
QuickHours::Index QuickHours::index_by(Time Stretch::*key) const {
    const Time from = stretches_.front().*key;
    const auto length = static_cast<std::uint64_t>(stretches_.back().*key - from);
    Index index{from, length, static_cast<int>(std::bit_width(length / (8 * stretches_.size()))), {}};
    std::size_t place = 0;
    for (Time span = 0; span <= static_cast<Time>(length >> index.shift) + 1; ++span) {
        while (place + 1 < stretches_.size() && stretches_[place + 1].*key <= from + (span << index.shift)) ++place;
        index.places.push_back(static_cast<std::uint16_t>(place));
    }
    return index;
}

}  // namespace isleplan::memetic
