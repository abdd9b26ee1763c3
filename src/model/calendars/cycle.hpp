#pragma once

#include <span>
#include <vector>

#include "isleplan/model/calendar.hpp"

namespace isleplan {

/// Further from 0 than any time, with room to add one.
inline constexpr Time forever = Time{1} << 62;

/// Hours that repeat. Its functions mean what those of `Hours` do, for times from 0.
class Cycle {
public:
    /// The spans may overlap, and run past the period's end.
    Cycle(Time period, std::span<const Span> spans);

    [[nodiscard]] Time period() const { return period_; }
    /// The open time in one period.
    [[nodiscard]] Time open() const { return open_before_.back(); }
    /// They are sorted and apart, and lie within the period.
    [[nodiscard]] std::span<const Span> spans() const { return spans_; }
    [[nodiscard]] Time longest_stretch() const { return longest_stretch_; }

    [[nodiscard]] Time open_before(Time moment) const;
    [[nodiscard]] Time moment_at(Time open_time) const;
    [[nodiscard]] Span stretch(Time open_time) const;

private:
    [[nodiscard]] std::size_t span_at(Time open_time) const;

    Time period_;
    std::vector<Span> spans_;
    std::vector<Time> open_before_{0};  ///< For each span, and then for the period's end.
    Time longest_stretch_ = 0;
};

/// When both are open. `period` is a multiple of both of theirs.
[[nodiscard]] Cycle intersection(const Cycle& one, const Cycle& other, Time period);

}  // namespace isleplan
