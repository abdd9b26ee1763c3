#include "formats/xlsx/xml.hpp"

#include <expat.h>
#include <fmt/format.h>

#include <charconv>
#include <exception>
#include <new>
#include <optional>

#include "formats/text/characters.hpp"
#include "model/text/utf8.hpp"

namespace isleplan::xlsx {
namespace {

constexpr int most_depth = 64;
/// Expat scans an unfinished tag anew with each piece.
constexpr std::size_t longest_tag = std::size_t{1} << 20U;
constexpr std::size_t escape_size = 7;

std::string_view local_name(std::string_view name) { return name.substr(name.find(':') + 1); }

/// The character that an escape at the start of `text` stands for.
std::optional<char32_t> escape_at(std::string_view text) {
    if (!text.starts_with("_x") || text.size() < escape_size || text[escape_size - 1] != '_') return std::nullopt;
    unsigned code = 0;
    const char* end = text.data() + escape_size - 1;
    return std::from_chars(text.data() + 2, end, code, 16).ptr == end ? std::optional<char32_t>(code) : std::nullopt;
}

class XmlReader {
public:
    XmlReader(const std::string& member, const XmlEvents& events, Faults& faults)
        : member_(member), events_(events), faults_(faults) {
        if (!parser_) throw std::bad_alloc();
        XML_SetUserData(parser_.get(), this);
        XML_SetElementHandler(parser_.get(), guarded<&XmlReader::begin>, guarded<&XmlReader::end>);
        XML_SetCharacterDataHandler(parser_.get(), guarded<&XmlReader::add_text>);
        XML_SetStartDoctypeDeclHandler(parser_.get(), guarded<&XmlReader::refuse_doctype>);
    }

    void feed(std::string_view piece, bool is_last) {
        if ((since_event_ += piece.size()) > longest_tag) refuse("a tag is too long");
        if (XML_Parse(parser_.get(), piece.data(), static_cast<int>(piece.size()), is_last ? 1 : 0) == XML_STATUS_OK)
            return;
        if (error_) std::rethrow_exception(error_);
        refuse(XML_ErrorString(XML_GetErrorCode(parser_.get())));
    }

private:
    /// No exception may pass through Expat, which is written in C.
    template <auto handle, typename... Arguments>
    static void guarded(void* data, Arguments... arguments) {
        auto& self = *static_cast<XmlReader*>(data);
        self.since_event_ = 0;
        try {
            if (!self.error_) (self.*handle)(arguments...);
        } catch (...) {
            self.error_ = std::current_exception();
            XML_StopParser(self.parser_.get(), XML_FALSE);
        }
    }

    void begin(const char* name, const char** attributes) {
        if (++depth_ > most_depth) refuse("it is nested too deeply");
        text_.clear();
        events_.begin({local_name(name), attributes});
    }

    void end(const char* name) {
        --depth_;
        if (events_.end) events_.end(local_name(name), text_);
        text_.clear();
    }

    void add_text(const char* text, int size) {
        if (text_.append(text, size).size() > longest_tag) refuse("a text is too long");
    }

    /// It could declare entities that expand without end.
    void refuse_doctype(const char* /*name*/, const char* /*system*/, const char* /*id*/, int /*subset*/) {
        refuse("it has a document type");
    }

    [[noreturn]] void refuse(std::string_view why) const {
        faults_.fail("", fmt::format("the workbook is damaged: {}: {}", in_quotes(member_), why));
    }

    const std::string& member_;
    const XmlEvents& events_;
    Faults& faults_;
    std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser_{XML_ParserCreate(nullptr), XML_ParserFree};
    std::string text_;
    int depth_ = 0;
    std::size_t since_event_ = 0;
    std::exception_ptr error_;
};

}  // namespace

std::string_view Element::operator[](std::string_view attribute) const {
    for (const char** pair = attributes; *pair != nullptr; pair += 2) {
        if (local_name(pair[0]) == attribute) return pair[1];
    }
    return {};
}

void read_xml(Archive& archive, const std::string& member, const XmlEvents& events) {
    XmlReader reader(member, events, archive.faults());
    archive.unpack(member, [&](std::string_view piece) { reader.feed(piece, false); });
    reader.feed("", true);
}

std::string xml_text(std::string_view text) {
    std::string result;
    while (!text.empty()) {
        const bool looks_escaped = escape_at(text).has_value();
        const char32_t character = take_character(text);
        if (looks_escaped || (character < U' ' && character != U'\n') || character == 0xfffe || character == 0xffff) {
            result += fmt::format("_x{:04X}_", static_cast<unsigned>(character));
        } else if (std::u32string_view(U"<>&\"").find(character) != std::u32string_view::npos) {
            result += fmt::format("&#{};", static_cast<unsigned>(character));
        } else {
            append_utf8(result, character);
        }
    }
    return result;
}

std::string without_escapes(std::string_view text) {
    std::string result;
    while (!text.empty()) {
        const std::optional<char32_t> character = escape_at(text);
        if (character && *character >> 11U != 0x1b) {  // Half a surrogate pair is no character.
            append_utf8(result, *character);
            text.remove_prefix(escape_size);
        } else {
            result += text.front();
            text.remove_prefix(1);
        }
    }
    return result;
}

}  // namespace isleplan::xlsx
