#pragma once

#include <charconv>
#include <cmath>
#include <cstdint>
#include <optional>
#include <string_view>

namespace isleplan {

/// The number that is the whole of `text`, in any locale.
template <typename Number>
std::optional<Number> parse_number(std::string_view text) {
    Number number{};
    const char* end = text.data() + text.size();
    const auto [stop, error] = std::from_chars(text.data(), end, number);
    return error == std::errc() && stop == end ? std::optional(number) : std::nullopt;
}

/// Also takes 40.0 and 1e6, as far as a double counts exactly.
inline std::optional<std::int64_t> parse_whole(std::string_view text) {
    if (const auto whole = parse_number<std::int64_t>(text)) return whole;
    const auto real = parse_number<double>(text);
    if (!real || std::trunc(*real) != *real || std::abs(*real) >= 0x1p53) return std::nullopt;
    return static_cast<std::int64_t>(*real);
}

}  // namespace isleplan
