#include "formats/json/calendar_slots.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <memory>

#include "formats/json/slots.hpp"
#include "formats/text/times.hpp"
#include "model/calendars/dates.hpp"

namespace isleplan::json {
namespace {

constexpr std::string_view a_moment = "a time or a date";

/// A time of the most decimal places, packed with the fewest.
Time packed_finest(Time ticks) {
    Decimal time{ticks, most_decimals};
    for (; time.decimals > 0 && time.ticks % 10 == 0; --time.decimals) time.ticks /= 10;
    return packed(time);
}

bool is_date(const Scalar& value) {
    return value.kind == Scalar::Kind::string && looks_like_a_date(trimmed(value.text));
}

/// Calls `read` with the clock, and returns what is wrong with the text of `value`.
std::string by_clock(const Dates& dates, const Scalar& value, const auto& read) try {
    if (!dates) {
        return fmt::format(R"(found {}, but dates and weekdays need a clock, such as "clock": )"
                           R"({{"start": "2027-01-04 00:00", "unit": "minutes"}})",
                           in_quotes(value.text));
    }
    read(*dates);
    return {};
} catch (const InputError& error) {
    return error.what();
}

std::string assign_moment(Time& target, const Scalar& value, const Dates& dates) {
    if (!is_date(value)) return assign_time(target, value);
    return by_clock(dates, value, [&](const Clock& clock) {
        target = packed_finest(std::max<Time>(clock.moment(value.text, most_decimals), 0));
    });
}

std::string assign_due(Time& target, const Scalar& value, const Dates& dates) {
    if (is_date(value)) {
        return by_clock(dates, value,
                        [&](const Clock& clock) { target = packed_finest(clock.deadline(value.text, most_decimals)); });
    }
    const std::string text = as_text(value);
    const WrittenTime written(trimmed(text));
    if (written.value.ticks >= 0) return assign_time(target, value);
    target = packed(written.value);
    return {};
}

/// The two ends of a span, as they were written.
struct WrittenSpan {
    Span span;
    std::array<std::string, 2> dates;  ///< One is empty for a number.
    int count = 0;
};

Slot span_end(WrittenSpan& written, const Dates& dates, bool repeats) {
    const int place = written.count++;
    if (place >= 2) return {};
    Time& target = place == 0 ? written.span.from : written.span.until;
    if (repeats) return time(target);
    return {.expected = a_moment, .scalar = [&target, &written, &dates, place](const Scalar& value) {
                if (!is_date(value)) return assign_time(target, value);
                return by_clock(dates, value, [&](const Clock& clock) {
                    const Time ticks =
                        (clock.*(place == 0 ? &Clock::moment : &Clock::deadline))(value.text, most_decimals);
                    target = packed_finest(std::max<Time>(ticks, 0));
                    written.dates.at(place) = value.text;
                });
            }};
}

/// Dates are compared as written, since those before the clock's start all become 0.
std::string dates_fault(const WrittenSpan& written, const Dates& dates) {
    const auto& [from, until] = written.dates;
    if (from.empty() || until.empty()) return {};
    const Clock exact{dates->start, TimeUnit::seconds};
    if (exact.moment(from) <= exact.moment(until) || exact.moment(from) < exact.deadline(until)) return {};
    return fmt::format("the span from {} until {} runs backwards", from, until);
}

/// A faulty span is added as an empty one, so that its fault is named once.
Slot span(std::vector<Span>& target, const Dates& dates, bool repeats) {
    const auto written = std::make_shared<WrittenSpan>();
    return {.expected = "a span, as a list [from, until]",
            .item = [written, &dates, repeats] { return span_end(*written, dates, repeats); },
            .end =
                [written, &target, &dates](const Keys& /*keys*/, std::int64_t count) {
                    std::string fault = count == 2 ? dates_fault(*written, dates)
                                                   : fmt::format("found {} times, expected two: [from, until]", count);
                    target.push_back(fault.empty() ? written->span : Span{});
                    return fault;
                }};
}

Slot spans(std::vector<Span>& target, const Dates& dates) {
    return {.expected = "a list of spans",
            .item = [&target, &dates] { return span(target, dates, false); },
            .nullable = true};
}

/// What the `open` of a calendar has held.
struct OpenKinds {
    bool is_given = false;
    bool has_texts = false;
    bool has_numbers = false;
};

Slot repeating_span(std::vector<Span>& target, OpenKinds& kinds, const Dates& dates) {
    Slot slot = span(target, dates, true);
    slot.expected = R"(a span [from, until], or a text such as "Mon-Fri 06:00-22:00")";
    slot.begin_list = [&kinds] { kinds.has_numbers = true; };
    slot.scalar = [&target, &kinds, &dates, expected = slot.expected](const Scalar& value) {
        kinds.has_texts = true;
        if (value.kind != Scalar::Kind::string) return fmt::format("found {}, expected {}", as_text(value), expected);
        return by_clock(dates, value, [&](const Clock& clock) {
            for (const Span one : clock.weekly(value.text, most_decimals))
                target.push_back({packed_finest(one.from), packed_finest(one.until)});
        });
    };
    return slot;
}

Slot repeating_spans(std::vector<Span>& target, OpenKinds& kinds, const Dates& dates) {
    return {.expected = "a list of spans",
            .begin_list = [&kinds] { kinds.is_given = true; },
            .item =
                [&target, &kinds, &dates] {
                    kinds.is_given = true;
                    return repeating_span(target, kinds, dates);
                },
            .lone_item = true,
            .nullable = true};
}

/// Texts repeat weekly, and so does an `open` that is empty.
std::string settle_period(OpeningHours& hours, OpenKinds kinds, const Dates& dates) {
    if (!kinds.is_given) hours.period.reset();
    if (!kinds.is_given || (kinds.has_numbers && !hours.period)) return {};
    const Time week = packed({dates ? dates->week() : 1, 0});
    if (dates && kinds.has_texts && hours.period && *hours.period != week) {
        hours.period = week;
        return "found a period beside texts in open, which repeat weekly; leave the period out";
    }
    if (!hours.period) hours.period = week;
    return {};
}

Slot unit(TimeUnit& target) {
    return {.expected = "a unit of time", .scalar = [&target](const Scalar& value) {
                const std::string text = lower_case(trimmed(value.text));
                for (std::size_t at = 0; at < time_unit_names.size(); ++at) {
                    target = static_cast<TimeUnit>(at);
                    if (time_unit_names.at(at) == text || time_unit_names.at(at) == text + "s") return std::string();
                }
                return fmt::format("found {}, expected one of {}", in_quotes(as_text(value)),
                                   fmt::join(time_unit_names, ", "));
            }};
}

Slot first_date(std::int64_t& target) {
    return {.expected = "a date", .scalar = [&target](const Scalar& value) {
                return by_clock(Clock{}, value,
                                [&](const Clock& any) { target = Clock::starting(as_text(value), any.unit).start; });
            }};
}

Slot clock_slot(Dates& target) {
    return {.expected = "an object with a start and a unit",
            .member =
                [&target](const std::string& key) {
                    if (!target) target.emplace();
                    if (key == "start") return first_date(target->start);
                    if (key == "unit") return unit(target->unit);
                    return unknown_key(key, {"start", "unit"});
                },
            .end =
                [](const Keys& keys, std::int64_t /*count*/) {
                    return missing_key(keys, {"start", "unit"});
                },
            .nullable = true};
}

}  // namespace

Dates read_clock(std::string_view text, Faults& faults) {
    Dates dates;
    if (text.find(R"("clock")") == std::string_view::npos) return dates;
    walk(text, {.member = [&](const std::string& key) { return key == "clock" ? clock_slot(dates) : Slot{}; }}, faults);
    faults.throw_if_any();
    return dates;
}

Slot moment(Time& target, const Dates& dates) {
    return {.expected = dates ? a_moment : a_time,
            .scalar = [&target, &dates](const Scalar& value) { return assign_moment(target, value, dates); }};
}

Slot optional_moment(std::optional<Time>& target, const Dates& dates) {
    return {.expected = dates ? a_moment : a_time,
            .scalar = [&target, &dates](const Scalar& value) { return assign_moment(target.emplace(), value, dates); },
            .nullable = true};
}

Slot due_date(std::optional<Time>& target, const Dates& dates) {
    Slot slot = optional_moment(target, dates);
    slot.scalar = [&target, &dates](const Scalar& value) { return assign_due(target.emplace(), value, dates); };
    return slot;
}

Slot calendar(CalendarSpec& target, const Dates& dates) {
    const auto kinds = std::make_shared<OpenKinds>();
    OpeningHours& hours = target.hours;
    return {.expected = "a calendar, as an object",
            .member =
                [&target, &hours, &dates, kinds](const std::string& key) {
                    if (key == "machines") return names(target.machines.emplace());
                    if (key == "workers") return names(target.workers.emplace());
                    if (key == "period") return time(hours.period.emplace(packed({1, 0})));
                    if (key == "open") return repeating_spans(hours.open, *kinds, dates);
                    if (key == "also_open") return spans(hours.also_open, dates);
                    if (key == "closed") return spans(hours.closed, dates);
                    return unknown_key(key, {"machines", "workers", "period", "open", "also_open", "closed"});
                },
            .end = [&hours, &dates, kinds](const Keys& /*keys*/,
                                           std::int64_t /*count*/) { return settle_period(hours, *kinds, dates); }};
}

}  // namespace isleplan::json
