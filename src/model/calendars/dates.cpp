#include "model/calendars/dates.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bitset>
#include <chrono>
#include <map>
#include <optional>
#include <utility>

#include "model/text/faults.hpp"

namespace isleplan {
namespace {

using Seconds = std::int64_t;
constexpr Seconds day_seconds = 86'400;
constexpr Seconds week_seconds = 7 * day_seconds;
constexpr std::array<Seconds, 4> unit_seconds{1, 60, 3'600, day_seconds};
constexpr std::array<std::string_view, 7> day_names{"Monday", "Tuesday",  "Wednesday", "Thursday",
                                                    "Friday", "Saturday", "Sunday"};
using Weekdays = std::bitset<7>;

Seconds seconds_in(TimeUnit unit) { return unit_seconds.at(static_cast<std::size_t>(unit)); }
Seconds remainder_in(Seconds seconds, Seconds period) { return (seconds % period + period) % period; }
/// 1970 began on a Thursday.
Seconds since_monday(Seconds moment) { return remainder_in(moment + 3 * day_seconds, week_seconds); }

/// Halves go up on both sides of 0, so that moments a week apart stay so.
__int128_t rounded_quotient(__int128_t dividend, __int128_t divisor) {
    const __int128_t twice = 2 * dividend + divisor;
    return twice / (2 * divisor) - (twice % (2 * divisor) < 0 ? 1 : 0);
}

Time ticks_of(Seconds seconds, TimeUnit unit, int decimals) {
    return static_cast<Time>(rounded_quotient(__int128_t{seconds} * ticks_per_unit(decimals), seconds_in(unit)));
}

__int128_t seconds_of(Decimal time, TimeUnit unit) {
    return rounded_quotient(__int128_t{time.ticks} * seconds_in(unit), ticks_per_unit(time.decimals));
}

/// Takes pieces from the front of a text.
class DateScanner {
public:
    explicit DateScanner(std::string_view text) : rest_(text) {}

    [[nodiscard]] bool at_end() const { return rest_.empty(); }

    bool take(std::string_view piece) {
        if (!rest_.starts_with(piece)) return false;
        rest_.remove_prefix(piece.size());
        return true;
    }

    void skip_spaces() {
        while (take(" ") || take("\t") || take("\u00a0")) {
        }
    }

    /// Word processors put a dash for the hyphen.
    bool take_dash() {
        skip_spaces();
        const bool found = take("-") || take("\u2013");
        skip_spaces();
        return found;
    }

    std::optional<int> number(std::size_t least_digits, std::size_t most_digits) {
        const std::string_view digits = take_all([](char letter) { return letter >= '0' && letter <= '9'; });
        if (digits.size() < least_digits || digits.size() > most_digits) return std::nullopt;
        int value = 0;
        for (const char digit : digits) value = 10 * value + (digit - '0');
        return value;
    }

    /// From 00:00 to 24:00.
    std::optional<Seconds> time_of_day() {
        const std::optional<int> hour = number(1, 2);
        const std::optional<int> minute = take(":") ? number(2, 2) : std::nullopt;
        const std::optional<int> second = take(":") ? number(2, 2) : 0;
        if (take(".")) take_all([](char letter) { return letter == '0'; });
        if (!hour || !minute || !second || *minute > 59 || *second > 59) return std::nullopt;
        const Seconds seconds = (*hour * 60 + *minute) * 60 + *second;
        return seconds <= day_seconds ? std::optional(seconds) : std::nullopt;
    }

    [[nodiscard]] bool at_word() const { return !at_end() && is_letter(rest_.front()); }

    /// From 0 for Monday. Three letters of the name are enough, in any case.
    std::optional<int> weekday() {
        const std::string_view word = take_all(is_letter);
        for (int day = 0; day < 7 && word.size() >= 3; ++day) {
            if (std::ranges::equal(word, day_names.at(day).substr(0, word.size()), {}, folded, folded)) return day;
        }
        return std::nullopt;
    }

private:
    static char folded(char letter) { return static_cast<char>(letter | ' '); }
    static bool is_letter(char letter) { return folded(letter) >= 'a' && folded(letter) <= 'z'; }

    std::string_view take_all(bool (*belongs)(char)) {
        const std::string_view run = rest_.substr(0, std::ranges::find_if_not(rest_, belongs) - rest_.begin());
        rest_.remove_prefix(run.size());
        return run;
    }

    std::string_view rest_;
};

/// `bare` is the time of day of a date that has none.
Seconds read_date(std::string_view text, Seconds bare) {
    DateScanner scanner(text);
    scanner.skip_spaces();
    const std::optional<int> year = scanner.number(4, 4);
    const auto take_mark = [&] { return scanner.take("-") || scanner.take("/") || scanner.take("."); };
    const std::optional<int> month = take_mark() ? scanner.number(1, 2) : std::nullopt;
    const std::optional<int> day = take_mark() ? scanner.number(1, 2) : std::nullopt;
    scanner.skip_spaces();
    const std::optional<Seconds> time = scanner.take("T") || !scanner.at_end() ? scanner.time_of_day() : bare;
    scanner.skip_spaces();
    if (!year || !month || !day || !time || !scanner.at_end()) {
        throw InputError(fmt::format(R"(found {}, expected a date such as "2027-01-06" or "2027-01-06 14:00", with )"
                                     "hours up to 24:00 and no time zone",
                                     in_quotes(text)));
    }
    const std::chrono::year_month_day date = std::chrono::year(*year) / *month / *day;
    if (!date.ok() || *year == 0) throw InputError(fmt::format("the date {} does not exist", in_quotes(text)));
    return std::chrono::sys_days(date).time_since_epoch().count() * day_seconds + *time;
}

[[noreturn]] void refuse_weekly(std::string_view text) {
    throw InputError(fmt::format(
        R"(found {}, expected days and hours such as "Mon-Fri 06:00-22:00" or "Sun 22:00-06:00")", in_quotes(text)));
}

void skip_separator(DateScanner& scanner) {
    scanner.skip_spaces();
    scanner.take(",");
    scanner.skip_spaces();
}

/// Such as "Mon-Wed, Fri". A text that names no day means all.
Weekdays read_weekdays(DateScanner& scanner, std::string_view text) {
    Weekdays days;
    for (; scanner.at_word(); skip_separator(scanner)) {
        const std::optional<int> first = scanner.weekday();
        const std::optional<int> last = scanner.take_dash() ? scanner.weekday() : first;
        if (!first || !last) refuse_weekly(text);
        for (int day = *first; days.set(day), day != *last;) day = (day + 1) % 7;
    }
    return days.none() ? ~days : days;
}

/// In seconds from midnight. A shift that does not end later than it begins ends on the next day.
std::vector<Span> read_shifts(DateScanner& scanner, std::string_view text) {
    if (scanner.at_end()) return {{0, day_seconds}};
    std::vector<Span> shifts;
    for (; !scanner.at_end(); skip_separator(scanner)) {
        const std::optional<Seconds> from = scanner.time_of_day();
        const std::optional<Seconds> until = scanner.take_dash() ? scanner.time_of_day() : std::nullopt;
        if (!from || !until) refuse_weekly(text);
        shifts.push_back({*from, *until > *from ? *until : *until + day_seconds});
    }
    return shifts;
}

std::string time_of_day_text(Seconds seconds) {
    const std::string text = fmt::format("{:02}:{:02}", seconds / 3'600, seconds / 60 % 60);
    return seconds % 60 == 0 ? text : fmt::format("{}:{:02}", text, seconds % 60);
}

std::string weekdays_text(Weekdays days) {
    std::string text;
    for (int day = 0; day < 7; ++day) {
        const bool continues = day > 0 && days[day - 1];
        if (!days[day] || (continues && day < 6 && days[day + 1])) continue;
        text.append(text.empty() ? "" : continues ? "-" : ",").append(day_names.at(day).substr(0, 3));
    }
    return text;
}

}  // namespace

Clock Clock::starting(std::string_view date, TimeUnit unit) { return {read_date(date, 0), unit}; }

Time Clock::moment(std::string_view date, int decimals) const {
    return ticks_of(read_date(date, 0) - start, unit, decimals);
}

Time Clock::deadline(std::string_view date, int decimals) const {
    return ticks_of(read_date(date, day_seconds) - start, unit, decimals);
}

Time Clock::week(int decimals) const { return ticks_of(week_seconds, unit, decimals); }

std::vector<Span> Clock::weekly(std::string_view text, int decimals) const {
    DateScanner scanner(text);
    scanner.skip_spaces();
    if (scanner.at_end()) refuse_weekly(text);
    const Weekdays days = read_weekdays(scanner, text);
    std::vector<Span> spans;
    for (const Span shift : read_shifts(scanner, text)) {
        for (int day = 0; day < 7; ++day) {
            if (!days[day]) continue;
            const Seconds from = remainder_in(day * day_seconds + shift.from - since_monday(start), week_seconds);
            const Span span{ticks_of(from, unit, decimals), ticks_of(from + shift.until - shift.from, unit, decimals)};
            const Time rounded_past = span.from == week(decimals) ? span.from : 0;
            spans.push_back({span.from - rounded_past, span.until - rounded_past});
        }
    }
    return spans;
}

std::string Clock::date(Decimal moment) const {
    constexpr Seconds first_of_year_1 = -62'135'596'800;
    constexpr Seconds last_of_year_9999 = 253'402'300'799;
    const __int128_t wide = start + seconds_of(moment, unit);
    if (wide < first_of_year_1 || wide > last_of_year_9999) return {};
    const auto seconds = static_cast<Seconds>(wide);
    const Seconds time = remainder_in(seconds, day_seconds);
    const std::chrono::year_month_day day{std::chrono::sys_days(std::chrono::days((seconds - time) / day_seconds))};
    return fmt::format("{:04}-{:02}-{:02} {}", static_cast<int>(day.year()), static_cast<unsigned>(day.month()),
                       static_cast<unsigned>(day.day()), time_of_day_text(time));
}

bool looks_like_a_date(std::string_view text) {
    DateScanner scanner(text);
    if (!scanner.number(1, 4)) return false;
    for (const std::string_view mark : {"-", "/", "."}) {
        if (scanner.take(mark)) return scanner.number(1, 2) && scanner.take(mark);
    }
    return false;
}

std::string moment_text(const Instance& instance, Time moment) {
    return moment_text(instance, instance.in_units(moment));
}

std::string moment_text(const Instance& instance, Decimal moment) {
    const std::string date = instance.clock ? instance.clock->date(moment) : "";
    return date.empty() ? moment.text() : date;
}

std::string duration_text(const Instance& instance, Time duration) {
    std::string number = instance.in_units(duration).text();
    if (!instance.clock) return number;
    const std::string_view unit = time_unit_names.at(static_cast<std::size_t>(instance.clock->unit));
    return fmt::format("{} {}", number, number == "1" ? unit.substr(0, unit.size() - 1) : unit);
}

std::vector<std::string> weekly_texts(const Clock& clock, const OpeningHours& hours, int decimals) {
    if (hours.period != clock.week(decimals)) return {};
    std::map<Span, Weekdays> days_of_shift;
    for (const Span span : hours.open) {
        const auto seconds = [&](Time time) { return static_cast<Seconds>(seconds_of({time, decimals}, clock.unit)); };
        const Seconds from = since_monday(clock.start + seconds(span.from));
        const Seconds until = from % day_seconds + seconds(span.until) - seconds(span.from);
        days_of_shift[{from % day_seconds, until == day_seconds ? until : until % day_seconds}].set(from / day_seconds);
    }
    std::vector<std::string> texts;
    std::vector<Span> read_back;
    const Time finer = ticks_per_unit(most_decimals - decimals);
    for (const auto& [shift, days] : days_of_shift) {
        texts.push_back(
            fmt::format("{} {}-{}", weekdays_text(days), time_of_day_text(shift.from), time_of_day_text(shift.until)));
        for (const Span span : clock.weekly(texts.back(), most_decimals)) {
            if (span.from % finer != 0 || span.until % finer != 0) return {};
            read_back.push_back({span.from / finer, span.until / finer});
        }
    }
    std::ranges::sort(read_back);
    return read_back == hours.open ? texts : std::vector<std::string>();
}

}  // namespace isleplan
