#include "model/calendars/cycle.hpp"

#include <algorithm>

namespace isleplan {

Cycle::Cycle(Time period, std::span<const Span> spans) : period_(period) {
    std::vector<Span> within;
    for (const Span span : spans) {
        if (span.until > span.from) within.push_back({span.from, std::min(span.until, period)});
        if (span.until > period) within.push_back({0, span.until - period});
    }
    std::ranges::sort(within);
    for (const Span span : within) {
        if (spans_.empty() || span.from > spans_.back().until) spans_.push_back(span);
        spans_.back().until = std::max(spans_.back().until, span.until);
    }
    for (const Span span : spans_) open_before_.push_back(open() + span.until - span.from);
    if (open() == period) {
        longest_stretch_ = forever;
        return;
    }
    for (std::size_t at = 0; at < spans_.size(); ++at) {
        const Span whole = stretch(open_before_[at]);
        longest_stretch_ = std::max(longest_stretch_, whole.until - whole.from);
    }
}

Time Cycle::open_before(Time moment) const {
    const Time within = moment % period_;
    const auto next = std::ranges::upper_bound(spans_, within, {}, &Span::until);
    const Time begun = next == spans_.end() ? 0 : std::max<Time>(within - next->from, 0);
    return moment / period_ * open() + open_before_[next - spans_.begin()] + begun;
}

std::size_t Cycle::span_at(Time open_time) const {
    return std::ranges::upper_bound(open_before_, open_time % open()) - open_before_.begin() - 1;
}

Time Cycle::moment_at(Time open_time) const {
    const std::size_t at = span_at(open_time);
    return open_time / open() * period_ + spans_[at].from + open_time % open() - open_before_[at];
}

Span Cycle::stretch(Time open_time) const {
    if (open() == period_) return {-forever, forever};
    const std::size_t at = span_at(open_time);
    const Time origin = open_time / open() * open();
    Span found{origin + open_before_[at], origin + open_before_[at + 1]};
    if (spans_.front().from > 0 || spans_.back().until < period_) return found;
    if (at == 0) found.from -= period_ - spans_.back().from;
    if (at + 1 == spans_.size()) found.until += spans_.front().until;
    return found;
}

Cycle intersection(const Cycle& one, const Cycle& other, Time period) {
    const auto span_of = [](const Cycle& cycle, std::size_t count) {
        const Time origin = static_cast<Time>(count / cycle.spans().size()) * cycle.period();
        const Span span = cycle.spans()[count % cycle.spans().size()];
        return Span{origin + span.from, origin + span.until};
    };
    std::vector<Span> both;
    for (std::size_t left = 0, right = 0; one.open() > 0 && other.open() > 0;) {
        const Span first = span_of(one, left);
        const Span second = span_of(other, right);
        const Span shared{std::max(first.from, second.from), std::min(first.until, second.until)};
        if (shared.from >= period) break;
        if (shared.from < shared.until) both.push_back(shared);
        ++(first.until < second.until ? left : right);
    }
    return {period, both};
}

}  // namespace isleplan
