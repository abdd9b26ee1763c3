#include "formats/text/code_page.hpp"

#include <fmt/format.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <memory>
#include <type_traits>

#include "formats/text/characters.hpp"
#include "formats/text/scalars.hpp"
#include "isleplan/model/errors.hpp"

namespace isleplan {
namespace {

using Converter = std::unique_ptr<std::remove_pointer_t<iconv_t>, int (*)(iconv_t)>;

/// It is null if iconv does not know the name.
Converter open_converter(const std::string& name) {
    iconv_t converter = iconv_open("UTF-8", name.c_str());
    return {reinterpret_cast<std::intptr_t>(converter) == -1 ? nullptr : converter, iconv_close};
}

/// What iconv calls the encoding that Python knows by `key`.
std::string iconv_spelling(const std::string& key) {
    // A pair that ends in a hyphen stands for all names that start so.
    constexpr std::array<std::pair<std::string_view, std::string_view>, 36> names{{{"utf8sig", "UTF-8"},
                                                                                   {"u8", "UTF-8"},
                                                                                   {"cp65001", "UTF-8"},
                                                                                   {"utf", "UTF-"},
                                                                                   {"latin", "ISO-8859-1"},
                                                                                   {"8859", "ISO-8859-1"},
                                                                                   {"iso8859", "ISO-8859-"},
                                                                                   {"iso2022", "ISO-2022-"},
                                                                                   {"windows", "WINDOWS-"},
                                                                                   {"euc", "EUC-"},
                                                                                   {"koi8", "KOI8-"},
                                                                                   {"ms949", "CP949"},
                                                                                   {"949", "CP949"},
                                                                                   {"korean", "EUC-KR"},
                                                                                   {"ksc5601", "CP949"},
                                                                                   {"ksc56011987", "CP949"},
                                                                                   {"ksx1001", "EUC-KR"},
                                                                                   {"ms936", "CP936"},
                                                                                   {"936", "CP936"},
                                                                                   {"chinese", "GB2312"},
                                                                                   {"gb180302000", "GB18030"},
                                                                                   {"ms950", "CP950"},
                                                                                   {"950", "CP950"},
                                                                                   {"big5tw", "BIG5"},
                                                                                   {"hkscs", "BIG5-HKSCS"},
                                                                                   {"shiftjis", "SHIFT_JIS"},
                                                                                   {"shiftjis2004", "SHIFT_JISX0213"},
                                                                                   {"mskanji", "CP932"},
                                                                                   {"932", "CP932"},
                                                                                   {"macroman", "MACINTOSH"},
                                                                                   {"maccyrillic", "MAC-CYRILLIC"},
                                                                                   {"maclatin2", "MAC-CENTRALEUROPE"},
                                                                                   {"eucjis2004", "EUC-JISX0213"},
                                                                                   {"iso2022jp1", "ISO-2022-JP-2"},
                                                                                   {"1252", "CP1252"},
                                                                                   {"646", "ASCII"}}};
    if (const auto* whole = std::ranges::find(names, key, &decltype(names)::value_type::first); whole != names.end())
        return std::string(whole->second);
    for (const auto& [start, spelling] : names) {
        if (spelling.ends_with('-') && key.starts_with(start)) return std::string(spelling) + key.substr(start.size());
    }
    return key;
}

bool is_ascii(std::string_view text) {
    return std::ranges::none_of(text, [](unsigned char byte) { return byte >= 0x80; });
}

bool is_ascii_letter(char32_t character) { return (character | 0x20U) >= U'a' && (character | 0x20U) <= U'z'; }

/// Whether people write such a run of characters beyond ASCII, between `before` and `after`. Two bytes of an Asian code
/// page pass for an accented letter or a sign that stands alone, or for letters of several alphabets.
bool is_plausible(std::u32string_view run, char32_t before, char32_t after) {
    const auto all_within = [&](char32_t first, char32_t last) {
        return std::ranges::all_of(run, [&](char32_t one) { return one >= first && one <= last; });
    };
    if (std::ranges::any_of(run, [](char32_t one) { return one >= 0x800; })) return true;
    if (run.size() == 1 && std::u32string_view(U"\u00a0°µ²³×Øø").find(run.front()) != std::u32string_view::npos)
        return true;
    if (all_within(0xc0, 0x21b) || all_within(0x300, 0x36f))
        return run.size() <= 3 && (is_ascii_letter(before) || is_ascii_letter(after));
    return run.size() >= 3 && (all_within(0x386, 0x3ce) || all_within(0x400, 0x491) || all_within(0x5d0, 0x5ea) ||
                               all_within(0x621, 0x652));
}

bool looks_like_utf8(std::string_view text) {
    std::int64_t balance = 0;
    std::u32string run;
    for (char32_t before = U' '; !text.empty() || !run.empty();) {
        const char32_t character = text.empty() ? U' ' : take_character(text);
        if (character >= 0x80) {
            run += character;
            continue;
        }
        if (!run.empty()) balance += is_plausible(run, before, character) ? 1 : -1;
        run.clear();
        before = character;
    }
    return balance >= 0;
}

/// Whether `text` is what a code page for Latin letters makes of UTF-8, such as "Ã¤". Nobody means that.
bool is_garbled(std::string_view text) {
    while (!text.empty()) {
        const char32_t character = take_character(text);
        if (character >= 0x3d0 && (character < 0x2000 || character >= 0x2600)) return false;
    }
    return true;
}

/// The word around the first byte beyond ASCII.
std::string first_foreign_word(std::string_view text) {
    constexpr std::string_view bounds = " ,;|\t\r\n\"";
    const std::size_t at = std::ranges::find_if(text, [](unsigned char byte) { return byte >= 0x80; }) - text.begin();
    const std::size_t from = text.find_last_of(bounds, at) + 1;
    return in_quotes(text.substr(from, text.find_first_of(bounds, at) - from));
}

}  // namespace

CodePage::CodePage(std::string_view name) : given_(name), is_forced_(name.ends_with('!')) {
    if (is_forced_) given_.pop_back();
    key_ = lower_case(given_);
    std::erase_if(key_, [](char letter) { return letter == '-' || letter == '_' || letter == ' '; });
    for (const std::string& spelling : {given_, iconv_spelling(key_), key_}) {
        if (iconv_name_.empty() && open_converter(spelling)) iconv_name_ = spelling;
    }
    if (!iconv_name_.empty()) return;
    throw InputError(fmt::format(
        "--encoding: found {}, expected a name such as cp949 or latin-1, or another that `iconv --list` prints",
        in_quotes(name)));
}

std::optional<std::string> CodePage::converted(std::string& bytes, std::size_t& stop) const {
    const Converter converter = open_converter(iconv_name_);
    if (!converter) throw std::bad_alloc();
    std::string text;
    char* next = bytes.data();
    std::size_t left = bytes.size();
    for (bool flushed = false; !flushed;) {
        std::array<char, 4096> chunk{};
        char* end = chunk.data();
        std::size_t room = chunk.size();
        // A last call without input brings out a letter that was held back for an accent.
        flushed = left == 0;
        const std::size_t result = iconv(converter.get(), flushed ? nullptr : &next, &left, &end, &room);
        if (result == static_cast<std::size_t>(-1) && errno != E2BIG) {
            stop = next - bytes.data();
            return std::nullopt;
        }
        text.append(chunk.data(), end);
    }
    return text;
}

std::string CodePage::decode(std::string bytes, Faults& faults) const {
    std::size_t stop = 0;
    if (std::optional<std::string> text = converted(bytes, stop)) return std::move(*text);
    faults.fail(1 + std::count(bytes.data(), bytes.data() + stop, '\n'),
                fmt::format("found the byte 0x{:02x}, which does not fit {}; name another --encoding",
                            static_cast<unsigned char>(bytes[stop]), given_));
}

std::string CodePage::decode_unless_utf8(std::string bytes, std::string& doubt) const {
    // Some encodings shift into other alphabets with ASCII bytes alone. The rest keep ASCII as it is.
    const bool shifts = key_.find("2022") != std::string::npos || key_ == "utf7";
    const bool is_plain = is_ascii(bytes);
    if (!is_forced_ && ((is_plain && !shifts) || key_.starts_with("utf16") || is_utf32())) return bytes;
    std::size_t stop = 0;
    std::optional<std::string> other = converted(bytes, stop);
    if (!other || *other == bytes) return bytes;
    if (is_plain || is_forced_) return std::move(*other);
    const std::string as_utf8 = first_foreign_word(bytes);
    const std::string as_named = first_foreign_word(*other);
    if (is_garbled(*other) || looks_like_utf8(bytes)) {
        doubt = fmt::format("read as UTF-8, with {}; it also fits {}, with {}, which --encoding '{}!' takes", as_utf8,
                            given_, as_named, given_);
        return bytes;
    }
    doubt = fmt::format("read as {}, with {}; it also fits UTF-8, with {}, which is taken without --encoding", given_,
                        as_named, as_utf8);
    return std::move(*other);
}

}  // namespace isleplan
