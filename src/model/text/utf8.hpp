#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace isleplan {

/// The length of the longest start of `bytes` that is well-formed UTF-8.
[[nodiscard]] std::size_t utf8_prefix(std::string_view bytes);

void append_utf8(std::string& text, char32_t character);

}  // namespace isleplan
