#include "model/text/utf8.hpp"

#include <array>
#include <bit>
#include <cstdint>
#include <cstring>

namespace isleplan {
namespace {

/// Entry n is the least character that needs n bytes after its first.
constexpr std::array<char32_t, 4> least_character{0, 0x80, 0x800, 0x10000};

/// Whether eight ASCII characters follow `at`.
bool is_ascii_word(std::string_view bytes, std::size_t at) {
    std::uint64_t word = 0;
    if (at + sizeof word > bytes.size()) return false;
    std::memcpy(&word, &bytes[at], sizeof word);
    return (word & 0x8080808080808080U) == 0;
}

}  // namespace

std::size_t utf8_prefix(std::string_view bytes) {
    std::size_t at = 0;
    while (at < bytes.size()) {
        if (is_ascii_word(bytes, at)) {
            at += sizeof(std::uint64_t);
            continue;
        }
        const auto lead = static_cast<unsigned char>(bytes[at]);
        if (lead < 0x80) {
            ++at;
            continue;
        }
        const std::size_t length = std::countl_one(lead);
        if (length < 2 || length > 4 || at + length > bytes.size()) break;
        char32_t character = lead & (0x7fU >> length);
        for (const unsigned char next : bytes.substr(at + 1, length - 1)) {
            if (next >> 6U != 2) return at;
            character = character << 6U | (next & 0x3fU);
        }
        const bool surrogate = character >= 0xd800 && character <= 0xdfff;
        if (character < least_character[length - 1] || character > 0x10ffff || surrogate) break;
        at += length;
    }
    return at;
}

void append_utf8(std::string& text, char32_t character) {
    unsigned more = 3;
    while (character < least_character[more]) --more;
    const unsigned lead = more == 0 ? 0 : 0xff80U >> more;
    text += static_cast<char>(lead | character >> (6 * more));
    while (more-- > 0) text += static_cast<char>(0x80U | (character >> (6 * more) & 0x3fU));
}

}  // namespace isleplan
