#include "formats/cells/written_date.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <vector>

#include "formats/cells/spelling.hpp"
#include "formats/cells/units.hpp"
#include "model/text/number_text.hpp"

namespace isleplan::tables {
namespace {

constexpr std::string_view all_digits = "0123456789";

/// Spreadsheets count days from 1899-12-30.
constexpr Clock serial_clock{-25'569 * day, TimeUnit::seconds};

/// From 1, or 0.
int month_named(const std::string& word) {
    constexpr std::array<std::string_view, 24> names{
        "january",   "february", "march",    "april",    "may",       "june",    "july",     "august",
        "september", "october",  "november", "december", "januar",    "februar", "maerz",    "april",
        "mai",       "juni",     "juli",     "august",   "september", "oktober", "november", "dezember"};
    const auto* found = std::ranges::find_if(names, [&](std::string_view name) { return name.starts_with(word); });
    if (word == "mrz") return 3;
    return word.size() < 3 || found == names.end() ? 0 : static_cast<int>(found - names.begin()) % 12 + 1;
}

/// The words of `text`, cut between digits and letters too.
std::vector<std::string> tokens_of(std::string_view text) {
    std::vector<std::string> tokens;
    for (const std::string& word : words_of(text)) {
        for (std::size_t at = 0; at < word.size();) {
            const std::size_t digits_end = word.find_first_not_of(all_digits, at);
            const std::size_t end =
                std::min(digits_end == at ? word.find_first_of(all_digits, at) : digits_end, word.size());
            tokens.push_back(word.substr(at, end - at));
            at = end;
        }
    }
    return tokens;
}

/// Cuts "14:00" or "14:00:30" out of `text`.
std::string take_time_of_day(std::string& text) {
    const std::size_t colon = text.find(':');
    if (colon == std::string::npos || colon == 0) return {};
    const std::size_t from = text.find_last_not_of(all_digits, colon - 1) + 1;
    const std::size_t size = std::min(text.find_first_not_of("0123456789:.", colon), text.size()) - from;
    std::string time = text.substr(from, size);
    std::fill_n(text.begin() + static_cast<std::ptrdiff_t>(from), size, ' ');
    return time;
}

/// Returns false if `time` is not of a twelve-hour clock.
bool to_24_hours(std::string& time, bool is_afternoon) {
    const std::size_t colon = time.find(':');
    const std::optional<int> hours = parse_number<int>(time.substr(0, colon));
    if (!hours || *hours > 12) return false;
    time.replace(0, colon, std::to_string(*hours % 12 + (is_afternoon ? 12 : 0)));
    return true;
}

/// Takes in a token that is no number, if it belongs in a date. `numbers` are those before it.
bool read_word(const std::string& word, std::vector<std::string>& numbers, WrittenDate& date) {
    static const Terms morning("am|오전|上午");
    static const Terms afternoon("pm|오후|下午");
    static const Terms year_mark("년|年");
    static const Terms filler(
        "per|t|st|nd|rd|th|of|at|Uhr|월|일|月|日|号|mon|tue|wed|thu|fri|sat|sun|"
        "Monday|Tuesday|Wednesday|Thursday|Friday|Saturday|Sunday|"
        "Mo|Di|Mi|Do|Fr|Sa|So|Montag|Dienstag|Mittwoch|Donnerstag|Freitag|Samstag|Sonntag|"
        "화|수|목|금|토|월요일|화요일|수요일|목요일|금요일|토요일|일요일");
    if (morning.has(word) || afternoon.has(word)) return to_24_hours(date.time_of_day, afternoon.has(word));
    if (year_mark.has(word)) date.order = DateOrder::ymd;
    if (year_mark.has(word) || filler.has(word)) return true;
    const int month = month_named(word);
    if (month == 0 || date.order || numbers.size() > 1) return false;
    date.order = numbers.empty() ? DateOrder::mdy : DateOrder::dmy;
    numbers.push_back(std::to_string(month));
    return true;
}

}  // namespace

bool WrittenDate::has_short_year() const { return numbers[0].size() < 4 && numbers[2].size() < 4; }

std::optional<std::string> WrittenDate::in_order(DateOrder assumed) const {
    const DateOrder used = order.value_or(assumed);
    const std::string& years = numbers[used == DateOrder::ymd ? 0 : 2];
    const std::string& months = numbers[used == DateOrder::mdy ? 0 : 1];
    const std::string& days = numbers[used == DateOrder::ymd ? 2 : used == DateOrder::mdy ? 1 : 0];
    if ((years.size() != 2 && years.size() != 4) || months.size() > 2 || days.size() > 2) return std::nullopt;
    const int year = std::stoi(years) + (years.size() == 2 ? 2000 : 0);
    if (!(std::chrono::year(year) / std::stoi(months) / std::stoi(days)).ok()) return std::nullopt;
    return fmt::format("{:04}-{:0>2}-{:0>2}{}{}", year, months, days, time_of_day.empty() ? "" : " ", time_of_day);
}

std::optional<WrittenDate> split_date(std::string_view text) {
    constexpr std::size_t longest = 60;
    if (text.size() > longest || is_figure(text)) return std::nullopt;
    std::string rest(text);
    WrittenDate date{.time_of_day = take_time_of_day(rest)};
    std::vector<std::string> numbers;
    for (const std::string& token : tokens_of(rest)) {
        if (all_digits.find(token.front()) != std::string_view::npos) {
            if (token.size() > 4 || token.size() == 3) return std::nullopt;
            numbers.push_back(token);
        } else if (!read_word(token, numbers, date)) {
            return std::nullopt;
        }
    }
    if (numbers.size() != 3) return std::nullopt;
    std::ranges::move(numbers, date.numbers.begin());
    if (date.numbers[0].size() == 4) date.order = DateOrder::ymd;
    date.has_points = std::ranges::count(rest, '.') >= 2;
    return date;
}

std::optional<WrittenDate> split_compact_date(std::string_view text) {
    if (text.ends_with(".0")) text.remove_suffix(2);
    const bool has_its_size = text.size() == 8 || text.size() == 12 || text.size() == 14;
    if (!has_its_size || text.find_first_not_of(all_digits) != std::string_view::npos) return std::nullopt;
    const std::string digits(text);
    WrittenDate date{{digits.substr(0, 4), digits.substr(4, 2), digits.substr(6, 2)}, DateOrder::ymd};
    for (std::size_t at = 8; at < digits.size(); at += 2)
        date.time_of_day.append(at > 8 ? ":" : "").append(digits, at, 2);
    return digits >= "1990" && digits < "2100" && date.in_order(DateOrder::ymd) ? std::optional(date) : std::nullopt;
}

bool could_be_compact_date(std::string_view text, bool is_likely) {
    if (text.find_first_not_of(all_digits) != std::string_view::npos) return false;
    // A spreadsheet drops the first zero of 05012027.
    const std::string digits = std::string(text.size() == 7 ? "0" : "") + std::string(text);
    if (digits.size() == 10) return is_likely && digits > "15" && digits < "25";
    if (digits.size() != 8 && (digits.size() != 6 || !is_likely)) return false;
    const WrittenDate date{{digits.substr(0, 2), digits.substr(2, 2), digits.substr(4)}};
    return std::ranges::any_of(std::array{DateOrder::dmy, DateOrder::mdy, DateOrder::ymd}, [&](DateOrder order) {
        const std::string plain = date.in_order(order).value_or("");
        return plain > "2020" && plain < "2060" && (order != DateOrder::ymd || digits.size() == 6);
    });
}

std::optional<std::int64_t> seconds_of_date(std::string_view text, std::optional<DateOrder> order) try {
    const std::optional<WrittenDate> date = is_figure(text) ? split_compact_date(text) : split_date(text);
    if (!date || (!order && !date->order && date->has_short_year())) return std::nullopt;
    const std::optional<std::string> first = date->in_order(order.value_or(DateOrder::dmy));
    const std::optional<std::string> second = order || date->has_points ? first : date->in_order(DateOrder::mdy);
    if ((!first && !second) || (first && second && first != second)) return std::nullopt;
    return Clock::starting(first ? *first : *second, TimeUnit::seconds).start;
} catch (const InputError&) {
    return std::nullopt;
}

std::optional<std::string> date_of_serial(double serial, bool with_time) {
    constexpr double first_of_year_10000 = 2'958'466;
    if (!(serial >= 0 && serial < first_of_year_10000)) return std::nullopt;
    const Seconds seconds = std::llround(serial * day);
    const std::string date = serial_clock.date({seconds, 0});
    if (date.empty()) return std::nullopt;
    return with_time || seconds % day != 0 ? date : date.substr(0, date.find(' '));
}

double serial_of_date(std::string_view date) { return static_cast<double>(serial_clock.moment(date)) / day; }

}  // namespace isleplan::tables
