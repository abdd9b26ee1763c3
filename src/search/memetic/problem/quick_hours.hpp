#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "model/timing.hpp"

namespace isleplan::memetic {

/// `Hours` with a table of the stretches that a schedule is likely to meet, which answers in a few steps. Beyond the
/// table it asks the hours themselves.
class QuickHours {
public:
    /// The table covers the moments of `wanted` as far as `most_stretches` reach. `hours` must outlive it, and
    /// sometimes be open.
    QuickHours(const Hours& hours, Span wanted, int most_stretches);

    [[nodiscard]] Time open_before(Time moment) const {
        if (!by_moment_.covers(moment)) return hours_->open_before(moment);
        const Stretch* found = find(by_moment_, &Stretch::moment, moment);
        return std::min(found->open + (moment - found->moment), (found + 1)->open);
    }
    [[nodiscard]] Time moment_at(Time open_time) const {
        if (!by_open_time_.covers(open_time)) return hours_->moment_at(open_time);
        const Stretch* found = find(by_open_time_, &Stretch::open, open_time);
        return found->moment + (open_time - found->open);
    }
    [[nodiscard]] Time stretch_begin(Time open_time) const {
        if (!by_open_time_.covers(open_time)) return hours_->stretch_begin(open_time);
        return find(by_open_time_, &Stretch::open, open_time)->open;
    }

private:
    /// Where a stretch begins.
    struct Stretch {
        Time moment = 0;
        Time open = 0;
    };

    /// For each of many equal spans of time, the last stretch that has begun by its start.
    struct Index {
        Time from = 0;
        std::uint64_t length = 0;
        int shift = 0;
        std::vector<std::uint16_t> places;

        [[nodiscard]] bool covers(Time time) const { return static_cast<std::uint64_t>(time - from) < length; }
    };

    [[nodiscard]] Index index_by(Time Stretch::*key) const;

    [[nodiscard]] const Stretch* find(const Index& index, Time Stretch::*key, Time time) const {
        const std::uint16_t* place = &index.places[(time - index.from) >> index.shift];
        const Stretch* found = &stretches_[*place];
        found += static_cast<int>(found[1].*key <= time);
        if (found[1].*key > time) [[likely]]
            return found;
        return std::ranges::upper_bound(found, &stretches_[place[1]] + 1, time, {}, key) - 1;
    }

    const Hours* hours_;
    std::vector<Stretch> stretches_;  ///< The last one only ends the table.
    Index by_moment_;
    Index by_open_time_;
};

/// The last open time up to `latest` at which nothing unbroken meets a pause.
[[nodiscard]] inline Time last_fit(const QuickHours& hours, Time latest, Unbroken unbroken) {
    while (unbroken.setup + unbroken.reach() > 0) {
        const Time begin = hours.stretch_begin(latest + unbroken.reach());
        if (begin <= latest - unbroken.setup) break;
        latest = begin - unbroken.reach() - 1;
    }
    return latest;
}

}  // namespace isleplan::memetic
