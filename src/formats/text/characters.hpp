#pragma once

#include <bit>
#include <string_view>

namespace isleplan {

/// Takes the first character off well-formed UTF-8.
inline char32_t take_character(std::string_view& text) {
    const auto lead = static_cast<unsigned char>(text.front());
    const int ones = std::countl_one(lead);
    const std::string_view bytes = text.substr(0, ones == 0 ? 1 : ones);
    char32_t character = lead & (0x7fU >> ones);
    for (const unsigned char byte : bytes.substr(1)) character = character << 6U | (byte & 0x3fU);
    text.remove_prefix(bytes.size());
    return character;
}

}  // namespace isleplan
