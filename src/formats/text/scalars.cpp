#include "formats/text/scalars.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "model/limits.hpp"
#include "model/text/faults.hpp"
#include "model/text/number_text.hpp"

namespace isleplan {
namespace {

bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }

/// Takes one of `letters` from the front of `text`, if it is there.
bool take(std::string_view& text, std::string_view letters) {
    if (text.empty() || std::ranges::find(letters, text.front()) == letters.end()) return false;
    text.remove_prefix(1);
    return true;
}

std::string_view take_digits(std::string_view& text) {
    const std::string_view digits = text.substr(0, std::ranges::find_if_not(text, is_digit) - text.begin());
    text.remove_prefix(digits.size());
    return digits;
}

/// Once the value has passed the limit it stays above it, and never overflows.
std::int64_t append_digit(std::int64_t value, char digit) {
    return std::min(value * 10 + (digit - '0'), limits::horizon + 1);
}

}  // namespace

WholeNumber::WholeNumber(std::string_view text, int shift) {
    const bool negative = text.starts_with('-');
    take(text, "+-");
    const std::string_view whole = take_digits(text);
    const std::string_view fraction = take(text, ".") ? take_digits(text) : "";
    bool well_formed = !whole.empty() || !fraction.empty();
    std::int64_t exponent = 0;
    if (take(text, "eE")) {
        const bool down = text.starts_with('-');
        take(text, "+-");
        well_formed = well_formed && !text.empty();
        for (const char digit : take_digits(text)) exponent = append_digit(exponent, digit);
        if (down) exponent = -exponent;
    }
    if (!well_formed || !text.empty()) {
        kind = Kind::not_a_number;
        return;
    }

    std::int64_t size = 0;
    std::int64_t before_point = std::ssize(whole) + exponent + shift;
    for (const std::string_view digits : {whole, fraction}) {
        for (const char digit : digits) {
            if (before_point-- > 0) {
                size = append_digit(size, digit);
            } else if (digit != '0') {
                kind = Kind::fractional;
            }
        }
    }
    for (; before_point > 0 && size > 0 && size <= limits::horizon; --before_point) size = append_digit(size, '0');
    if (size > limits::horizon) kind = Kind::too_large;
    if (ok()) value = negative ? -size : size;
}

std::string WholeNumber::complaint(std::string_view text, std::string_view what) const {
    const std::string found = text.empty() ? "nothing" : in_quotes(text);
    if (kind == Kind::too_large) return fmt::format("found {}, but the limit is 2^53 = {}", found, limits::horizon);
    return fmt::format("found {}, expected {} as a whole number", found, what);
}

std::string separator_complaint(std::string_view text) {
    std::string_view rest = text;
    take(rest, "+");
    const std::string_view lead = take_digits(rest);
    if (lead.empty() || lead.size() > 3 || lead.front() == '0' || rest.empty()) return {};
    while (!rest.empty()) {
        if (!take(rest, ".,") || take_digits(rest).size() != 3) return {};
    }
    return fmt::format("found {}, which may hold a thousands separator or decimals; write it with neither",
                       in_quotes(text));
}

std::optional<std::int64_t> parse_whole(std::string_view text) {
    if (const auto plain = parse_number<std::int64_t>(text)) return plain;
    const WholeNumber number(text);
    return number.ok() && separator_complaint(text).empty() ? std::optional(number.value) : std::nullopt;
}

std::string_view trimmed(std::string_view text) {
    for (std::size_t before = 0; before != text.size();) {
        before = text.size();
        for (const std::string_view space : {" ", "\t", "\r", "\u00a0"}) {
            if (text.starts_with(space)) text.remove_prefix(space.size());
            if (text.ends_with(space)) text.remove_suffix(space.size());
        }
    }
    return text;
}

std::string single_spaced(std::string_view text) {
    constexpr std::string_view no_break_space = "\u00a0";
    std::string plain;
    while (!text.empty()) {
        const bool no_break = text.starts_with(no_break_space);
        if (!no_break && std::string_view(" \t\r\n").find(text.front()) == std::string_view::npos) {
            plain += text.front();
        } else if (!plain.empty() && plain.back() != ' ') {
            plain += ' ';
        }
        text.remove_prefix(no_break ? no_break_space.size() : 1);
    }
    if (plain.ends_with(' ')) plain.pop_back();
    return plain;
}

std::string lower_case(std::string_view text) {
    std::string lower(text);
    for (char& letter : lower) {
        if (letter >= 'A' && letter <= 'Z') letter = static_cast<char>(letter - 'A' + 'a');
    }
    return lower;
}

}  // namespace isleplan
