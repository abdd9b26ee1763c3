#pragma once

#include <charconv>
#include <cstdint>
#include <optional>
#include <string>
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

/// The same for a `double`, which `from_chars` of libc++ cannot read before release 20.
template <>
std::optional<double> parse_number<double>(std::string_view text);

/// Such as "1 row" and "2 rows".
inline std::string counted(std::int64_t count, std::string_view noun) {
    return std::to_string(count).append(" ").append(noun).append(count == 1 ? "" : "s");
}

}  // namespace isleplan
