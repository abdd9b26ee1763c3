#include "formats/cells/spelling.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <unordered_map>

#include "formats/text/characters.hpp"
#include "formats/text/scalars.hpp"
#include "model/text/number_text.hpp"
#include "model/text/utf8.hpp"

namespace isleplan::tables {
namespace {

constexpr char32_t first_asian = U'\u1100';

char32_t narrowed(char32_t character) {
    return character >= U'\uff01' && character <= U'\uff5e' ? character - U'\uff01' + U'!' : character;
}

bool is_lower(char32_t character) { return character >= U'a' && character <= U'z'; }
bool is_upper(char32_t character) { return character >= U'A' && character <= U'Z'; }

bool is_in_word(char32_t character) {
    if (character < U'\u00c0') return is_lower(character) || is_upper(character) || character - U'0' < 10;
    return (character < U'\u2000' || character > U'\u206f') && (character < U'\u3000' || character > U'\u303f');
}

void append_folded(std::string& word, char32_t character) {
    constexpr std::array<std::pair<std::u32string_view, std::string_view>, 5> german{
        {{U"Ää", "ae"}, {U"Öö", "oe"}, {U"Üü", "ue"}, {U"ßẞ", "ss"}, {U"\u0308", "e"}}};
    for (const auto& [letters, plain] : german) {
        if (letters.find(character) == std::u32string_view::npos) continue;
        word += plain;
        return;
    }
    append_utf8(word, is_upper(character) ? character - U'A' + U'a' : character);
}

}  // namespace

std::string with_point(std::string_view text) {
    std::string figure(text);
    std::ranges::replace(figure, ',', '.');
    return figure;
}

bool is_figure(std::string_view text) { return is_number(with_point(text)); }

std::vector<std::string> words_of(std::string_view text) {
    std::vector<std::string> words;
    for (char32_t last = U' '; !text.empty();) {
        const char32_t character = narrowed(take_character(text));
        if (character == U'/') words.emplace_back("per");
        if (character == U'#') words.emplace_back("no");
        if (character == U'%') words.emplace_back("percent");
        if (is_in_word(character)) {
            const bool changes_script = (last < first_asian) != (character < first_asian);
            if (!is_in_word(last) || changes_script || (is_lower(last) && is_upper(character))) words.emplace_back();
            append_folded(words.back(), character);
        }
        last = character;
    }
    return words;
}

std::string joined(std::span<const std::string> words) {
    std::string key;
    for (const std::string& word : words) key += word;
    return key;
}

Terms::Terms(std::string_view spellings) {
    while (!spellings.empty()) {
        const std::size_t bar = std::min(spellings.find('|'), spellings.size());
        keys_.insert(key_of(spellings.substr(0, bar)));
        spellings.remove_prefix(std::min(bar + 1, spellings.size()));
    }
}

bool Terms::occurs_in(std::span<const std::string> words) const {
    // So many bytes are five Latin letters, or two Asian ones. Shorter terms occur in other words by chance.
    constexpr std::size_t long_term = 5;
    const std::string whole = joined(words);
    return std::ranges::any_of(words, [&](const std::string& word) { return has(word); }) ||
           std::ranges::any_of(keys_, [&](const std::string& key) {
               return key.size() >= long_term && whole.find(key) != std::string::npos;
           });
}

bool is_placeholder(std::string_view text) {
    constexpr std::array<std::string_view, 13> marks{"",     "-",   "--",  "\u2013", "\u2014", "?", "n/a",
                                                     "null", "nan", "tbd", "none",   "없음",   "无"};
    return text.size() <= 6 && std::ranges::count(marks, lower_case(text)) > 0;
}

bool is_error_value(std::string_view text) {
    constexpr std::array<std::string_view, 17> values{
        "#n/a",    "#ref!",   "#value!", "#div/0!", "#name?", "#num!",  "#null!",   "#spill!",      "#calc!",
        "#error!", "#field!", "#nv",     "#bezug!", "#wert!", "#zahl!", "#fehler!", "#getting_data"};
    if (text.starts_with("Err:5") || text.starts_with("Fehler:5") || text.starts_with("###")) return true;
    return text.starts_with('#') && std::ranges::count(values, lower_case(text)) > 0;
}

bool is_total_label(std::string_view text) {
    std::string label = lower_case(trimmed(text));
    if (label.ends_with(':')) label.pop_back();
    for (const std::string word : {"total", "totals", "subtotal", "sum", "summe", "gesamt", "ergebnis", "totale",
                                   "합계", "총계", "合計", "合计", "gesamtergebnis", "소계", "总计", "小计"}) {
        if (label == word || label.ends_with(' ' + word) || label.starts_with(word + ' ')) return true;
    }
    return false;
}

std::string spelling_key(std::string_view name) {
    // Any accented Latin letter becomes this, whether it is one character or a letter and a combining mark.
    constexpr char accented = '\1';
    std::string key;
    while (!name.empty()) {
        const char32_t character = narrowed(take_character(name));
        if (character >= U'\u00c0' && character <= U'\u024f') {
            key += accented;
        } else if (character >= U'\u0300' && character <= U'\u036f' && !key.empty()) {
            key.back() = accented;
        } else if (character != U' ' && character != U'\u3000') {
            append_utf8(key, character);
        }
    }
    if (key.ends_with('.')) key.pop_back();
    const std::optional<double> number = is_figure(key) ? parse_number<double>(with_point(key)) : std::nullopt;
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

}  // namespace isleplan::tables
