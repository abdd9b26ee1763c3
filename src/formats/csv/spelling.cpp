#include "formats/csv/spelling.hpp"

#include <fmt/format.h>

#include <bit>
#include <unordered_map>

#include "formats/csv/sheet.hpp"
#include "formats/scalars.hpp"
#include "model/text/number_text.hpp"
#include "model/text/utf8.hpp"

namespace isleplan::csv {
namespace {

/// Takes the first character off well-formed UTF-8.
char32_t take_character(std::string_view& text) {
    const auto lead = static_cast<unsigned char>(text.front());
    const int ones = std::countl_one(lead);
    const std::string_view bytes = text.substr(0, ones == 0 ? 1 : ones);
    char32_t character = lead & (0x7fU >> ones);
    for (const unsigned char byte : bytes.substr(1)) character = character << 6U | (byte & 0x3fU);
    text.remove_prefix(bytes.size());
    return character;
}

}  // namespace

std::string spelling_key(std::string_view name) {
    // Any accented Latin letter becomes this, whether it is one character or a letter and a combining mark.
    constexpr char accented = '\1';
    std::string key;
    while (!name.empty()) {
        const char32_t character = take_character(name);
        if (character >= U'\uff01' && character <= U'\uff5e') {
            append_utf8(key, character - U'\uff01' + U'!');
        } else if (character >= U'\u00c0' && character <= U'\u024f') {
            key += accented;
        } else if (character >= U'\u0300' && character <= U'\u036f' && !key.empty()) {
            key.back() = accented;
        } else if (character != U' ' && character != U'\u3000') {
            append_utf8(key, character);
        }
    }
    if (key.ends_with('.')) key.pop_back();
    const std::optional<double> number =
        is_number(with_point(key)) ? parse_number<double>(with_point(key)) : std::nullopt;
    // Longer numbers that differ may round to the same double.
    return number && key.size() <= 15 ? fmt::to_string(*number) : lower_case(key);
}

std::optional<std::pair<std::string, std::string>> look_alikes(std::span<const std::string> names) {
    std::unordered_map<std::string, const std::string*> seen;
    for (const std::string& name : names) {
        const auto [earlier, is_new] = seen.try_emplace(spelling_key(name), &name);
        if (!is_new) return std::pair(*earlier->second, name);
    }
    return std::nullopt;
}

}  // namespace isleplan::csv
