#include "run/options/duration.hpp"

#include <algorithm>
#include <map>
#include <string>
#include <utility>

#include "formats/text/scalars.hpp"
#include "model/text/number_text.hpp"

namespace isleplan {
namespace {

constexpr double minute = 60;
constexpr double hour = 60 * minute;
constexpr double day = 24 * hour;

/// Takes the front of `text` up to the place `end`, which may lie beyond it.
std::string_view take_until(std::string_view& text, std::size_t end) {
    const std::string_view front = text.substr(0, end);
    text.remove_prefix(front.size());
    return front;
}

std::optional<double> seconds_in_units(std::string_view text) {
    static const std::map<std::string_view, double> units{{"ms", 1e-3},    {"s", 1},    {"sec", 1}, {"m", minute},
                                                          {"min", minute}, {"h", hour}, {"d", day}};
    constexpr std::string_view figures = "0123456789.";
    double seconds = 0;
    do {
        const auto count = parse_number<double>(take_until(text, text.find_first_not_of(figures)));
        const auto unit = units.find(trimmed(take_until(text, text.find_first_of(figures))));
        if (!count || unit == units.end()) return std::nullopt;
        seconds += *count * unit->second;
    } while (!text.empty());
    return seconds;
}

std::optional<double> seconds_on_clock(std::string_view text) {
    const auto colons = std::ranges::count(text, ':');
    const bool has_days = text.find('-') != std::string_view::npos;
    if (colons > 2) return std::nullopt;
    double unit = has_days || colons == 2 ? hour : minute;
    double seconds = 0;
    for (bool is_days = has_days;; is_days = false) {
        const auto count = parse_number<std::uint32_t>(take_until(text, text.find(is_days ? '-' : ':')));
        if (!count) return std::nullopt;
        seconds += *count * (is_days ? day : std::exchange(unit, unit / 60));
        if (text.empty()) return seconds;
        text.remove_prefix(1);
    }
}

}  // namespace

std::optional<double> parse_duration(std::string_view text) {
    if (const auto plain = parse_number<double>(text)) return plain;
    return text.find_first_of(":-") == std::string_view::npos ? seconds_in_units(lower_case(text))
                                                              : seconds_on_clock(text);
}

}  // namespace isleplan
