#include "formats/text_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <new>
#include <optional>
#include <string_view>
#include <system_error>
#include <utility>

#include "formats/input_file.hpp"
#include "formats/text/code_page.hpp"
#include "formats/xlsx/reader.hpp"
#include "model/text/faults.hpp"
#include "model/text/utf8.hpp"

namespace isleplan {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view byte_order_mark = "\xef\xbb\xbf";

/// How the files begin that people most often give by mistake.
constexpr std::array<std::pair<std::string_view, std::string_view>, 7> signatures{{
    {"PK\x03\x04", "binary, a zip archive or a workbook; unpack it, or save the sheet as CSV"},
    {"\xd0\xcf\x11\xe0", "binary, an old or encrypted workbook; save it as .xlsx with no password, or as CSV"},
    {"\x1f\x8b", "binary, compressed with gzip; unpack it"},
    {"\x89HDF", "binary, in HDF5"},
    {"%PDF-", "binary, a PDF document"},
    {"\xff\xfe\0\0"sv, "encoded in UTF-32; save it as UTF-8"},
    {"\0\0\xfe\xff"sv, "encoded in UTF-32; save it as UTF-8"},
}};

enum class Encoding { utf8, utf16_little, utf16_big };

/// UTF-16 without a byte-order mark shows in the zero half of its ASCII characters.
Encoding encoding_of(std::string_view bytes) {
    if (bytes.starts_with("\xff\xfe")) return Encoding::utf16_little;
    if (bytes.starts_with("\xfe\xff")) return Encoding::utf16_big;
    const std::size_t units = std::min<std::size_t>(bytes.size() / 2, 256);
    std::size_t little = 0;
    std::size_t big = 0;
    for (std::size_t unit = 0; unit < units; ++unit) {
        if (bytes[2 * unit] > 0 && bytes[2 * unit + 1] == 0) ++little;
        if (bytes[2 * unit] == 0 && bytes[2 * unit + 1] > 0) ++big;
    }
    if (2 * little > units) return Encoding::utf16_little;
    return 2 * big > units ? Encoding::utf16_big : Encoding::utf8;
}

std::string from_utf16(std::string_view bytes, Encoding encoding, Faults& faults) {
    if (bytes.size() % 2 != 0) faults.fail("", "the file is in UTF-16 but ends within a character: it is truncated");
    const auto unit = [&](std::size_t at) -> char32_t {
        const auto first = static_cast<unsigned char>(bytes[at]);
        const auto second = static_cast<unsigned char>(bytes[at + 1]);
        return encoding == Encoding::utf16_little ? second * 256U + first : first * 256U + second;
    };
    std::string text;
    text.reserve(bytes.size() / 2);
    for (std::size_t at = 0; at < bytes.size(); at += 2) {
        char32_t character = unit(at);
        if (character >> 10U == 0x36 && at + 2 < bytes.size() && unit(at + 2) >> 10U == 0x37) {
            at += 2;
            character = 0x10000 + ((character & 0x3ffU) << 10U | (unit(at) & 0x3ffU));
        } else if (character >> 11U == 0x1b) {
            faults.fail("", fmt::format("the file is binary or damaged UTF-16, at byte {}", at));
        }
        append_utf8(text, character);
    }
    return text;
}

void unify_line_ends(std::string& text) {
    std::size_t kept = std::min(text.find('\r'), text.size());
    bool after_return = false;
    for (std::size_t at = kept; at < text.size(); ++at) {
        const char letter = text[at];
        if (letter != '\n' || !after_return) text[kept++] = letter == '\r' ? '\n' : letter;
        after_return = letter == '\r';
    }
    text.resize(kept);
}

bool is_control(unsigned char code) { return code < ' ' && (code < '\t' || code > '\r'); }

/// The place of the first control byte, or the size. With no exit inside a block, the inner loop runs in vectors.
std::size_t find_control(std::string_view text) {
    constexpr std::size_t block = 1024;
    std::size_t at = 0;
    for (; at + block <= text.size(); at += block) {
        unsigned char found = 0;
        for (const char letter : text.substr(at, block)) found |= static_cast<unsigned char>(is_control(letter));
        if (found != 0) break;
    }
    while (at < text.size() && !is_control(text[at])) ++at;
    return at;
}

void check_characters(std::string_view text, Faults& faults) {
    const auto line_at = [&](std::size_t at) { return 1 + std::ranges::count(text.substr(0, at), '\n'); };
    if (const std::size_t at = find_control(text); at < text.size()) {
        faults.fail(
            line_at(at),
            fmt::format("found the control byte 0x{:02x}, expected text: the file is binary or damaged", text[at]));
    }
    if (const std::size_t at = utf8_prefix(text); at < text.size()) {
        faults.fail(line_at(at), fmt::format("found the byte 0x{:02x}, which is not UTF-8: the encoding is probably a "
                                             "legacy code page such as CP949 or Windows-1252; name it, as in "
                                             "--encoding cp949, or save the file as UTF-8",
                                             static_cast<unsigned char>(text[at])));
    }
}

std::string read_bytes(const std::filesystem::path& path, std::int64_t most_bytes, bool is_utf32, Faults& faults) {
    std::error_code unknown;
    if (is_directory(path, unknown)) faults.fail("", "found a folder, expected a file");
    const InputFile file(path);
    const std::uintmax_t reported = file_size(path, unknown);
    const std::size_t size = unknown ? 0 : reported;  // A pipe has no size.
    faults.require_at_most("", static_cast<std::int64_t>(size), most_bytes, "bytes in the file");

    std::string bytes;
    std::string chunk(std::size_t{1} << 16U, '\0');
    while (const std::size_t count = file.read(chunk)) {
        bytes.append(chunk, 0, count);
        // No text holds these, so the start of a large binary file is enough to refuse it.
        if (bytes.size() == count && !is_utf32 && !xlsx::is_zip(bytes) && bytes.find("\0\0\0\0"sv) != std::string::npos)
            break;
        faults.require_at_most("", std::ssize(bytes), most_bytes, "bytes or more");
        if (size > bytes.capacity()) bytes.reserve(size);
    }
    return bytes;
}

std::string as_utf8(std::string bytes, std::string_view code_page, std::string& doubt, Faults& faults) {
    const std::optional<CodePage> page = code_page.empty() ? std::nullopt : std::optional(CodePage(code_page));
    if (page && page->is_utf32() && bytes.find("\0\0"sv) != std::string::npos)
        return page->decode(std::move(bytes), faults);
    for (const auto& [signature, kind] : signatures) {
        if (bytes.starts_with(signature)) faults.fail("", fmt::format("expected UTF-8 text, but the file is {}", kind));
    }
    if (const Encoding encoding = encoding_of(bytes); encoding != Encoding::utf8)
        return from_utf16(bytes, encoding, faults);
    if (!page) return bytes;
    if (utf8_prefix(bytes) < bytes.size()) return page->decode(std::move(bytes), faults);
    return bytes.starts_with(byte_order_mark) ? bytes : page->decode_unless_utf8(std::move(bytes), doubt);
}

/// Turns what the system refuses into an InputError.
auto read_guarded(const std::filesystem::path& path, const auto& read) {
    Faults faults(path.string());
    try {
        return read(faults);
    } catch (const std::system_error& error) {
        faults.fail("", "cannot read the file: " + error.code().message());
    } catch (const std::bad_alloc&) {
        faults.fail("", "the file does not fit in the memory that this process may use");
    }
}

}  // namespace

std::string decode_text(std::string bytes, const std::string& source, std::string_view code_page, std::string* doubt) {
    Faults faults(source);
    std::string own_doubt;
    std::string text = as_utf8(std::move(bytes), code_page, own_doubt, faults);
    if (doubt != nullptr && !own_doubt.empty()) *doubt = source + ": " + own_doubt;
    std::size_t marks = 0;
    while (std::string_view(text).substr(marks).starts_with(byte_order_mark)) marks += byte_order_mark.size();
    text.erase(0, marks);
    if (text.ends_with('\x1a')) text.pop_back();  // The end-of-file mark of DOS.
    unify_line_ends(text);
    check_characters(text, faults);
    return text;
}

std::string read_text_file(const std::filesystem::path& path, std::int64_t most_bytes) {
    return read_guarded(
        path, [&](Faults& faults) { return decode_text(read_bytes(path, most_bytes, false, faults), path.string()); });
}

FileContent read_text_or_workbook(const std::filesystem::path& path, const Reading& reading) {
    const bool is_utf32 = !reading.encoding.empty() && CodePage(reading.encoding).is_utf32();
    return read_guarded(path, [&](Faults& faults) {
        FileContent file{read_bytes(path, limits::file_bytes, is_utf32, faults)};
        if (xlsx::is_zip(file.content)) return file;
        const bool keeps_utf8 = reading.literal && utf8_prefix(file.content) == file.content.size();
        file.content =
            decode_text(std::move(file.content), path.string(), keeps_utf8 ? "" : reading.encoding, &file.doubt);
        return file;
    });
}

}  // namespace isleplan
