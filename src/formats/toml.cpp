#include "formats/toml.hpp"

#include <fmt/format.h>
#include <toml++/toml.h>

#include <algorithm>
#include <sstream>
#include <utility>

#include "formats/text/scalars.hpp"
#include "formats/text_file.hpp"
#include "model/limits.hpp"
#include "model/text/faults.hpp"

namespace isleplan {
namespace {

using Kind = TomlValue::Kind;

std::string too_deep() { return fmt::format("found nesting deeper than the limit of {}", limits::nesting); }

/// The place just after the string that starts at `at`.
std::size_t skip_string(std::string_view text, std::size_t at) {
    const char quote = text[at];
    const std::string triple(3, quote);
    const std::string closing = text.substr(at).starts_with(triple) ? triple : std::string(1, quote);
    for (at += closing.size(); at < text.size() && !text.substr(at).starts_with(closing); ++at) {
        if (quote == '"' && text[at] == '\\') ++at;
    }
    // A long string may end in quotes of its own.
    return closing == triple ? text.find_first_not_of(quote, at) : at + 1;
}

/// toml++ recurses once for each dot of a key, with no bound, so a very long key would overflow the stack.
void check_dotted_keys(std::string_view text, Faults& faults) {
    int dots = 0;
    for (std::size_t at = 0; at < text.size();) {
        const char letter = text[at];
        if (letter == '=' || letter == ',' || letter == '\n') dots = 0;
        if (letter == '.' && ++dots > limits::nesting) {
            faults.fail(1 + std::ranges::count(text.substr(0, at), '\n'), too_deep());
        }
        if (letter == '"' || letter == '\'') {
            at = skip_string(text, at);
        } else {
            at = letter == '#' ? text.find('\n', at) : at + 1;
        }
    }
}

/// Keeps the zeros of 10.000, which may mean ten thousand. toml++ does not keep a number's text, but knows its width.
std::string real_text(const toml::value<double>& real) {
    const std::string shortest = fmt::to_string(real.get());
    const std::string padded = shortest + ".000";
    const std::size_t width = real.source().end.column - real.source().begin.column;
    return width == padded.size() && !separator_complaint(padded).empty() && WholeNumber(shortest).ok() ? padded
                                                                                                        : shortest;
}

std::pair<Kind, std::string> single_value(const toml::node& node) {
    if (const auto* value = node.as_string()) return {Kind::string, value->get()};
    if (const auto* value = node.as_integer()) return {Kind::unquoted, std::to_string(value->get())};
    if (const auto* value = node.as_floating_point()) return {Kind::unquoted, real_text(*value)};
    if (const auto* value = node.as_boolean()) return {Kind::unquoted, value->get() ? "true" : "false"};
    std::ostringstream date;
    date.imbue(std::locale::classic());
    date << toml::node_view(node);
    return {Kind::unquoted, date.str()};
}

TomlValue convert(const toml::node& node, int depth, Faults& faults) {
    TomlValue value;
    value.line = node.source().begin.line;
    if (depth > limits::nesting) faults.fail(value.line, too_deep());
    if (const toml::array* array = node.as_array()) {
        value.kind = Kind::array;
        for (const toml::node& item : *array) value.items.push_back(convert(item, depth + 1, faults));
    } else if (const toml::table* table = node.as_table()) {
        // The library sorts keys by name.
        std::vector<std::pair<const toml::key*, const toml::node*>> members;
        for (const auto& [key, item] : *table) members.emplace_back(&key, &item);
        std::ranges::sort(members, {}, [](const auto& member) {
            return std::pair(member.first->source().begin.line, member.first->source().begin.column);
        });
        for (const auto& [key, item] : members) {
            value.items.push_back(convert(*item, depth + 1, faults));
            value.items.back().key = key->str();
        }
    } else {
        std::tie(value.kind, value.text) = single_value(node);
    }
    return value;
}

std::string_view line_of(std::string_view text, std::int64_t line) {
    for (; line > 1 && text.find('\n') != std::string_view::npos; --line) text.remove_prefix(text.find('\n') + 1);
    return text.substr(0, text.find('\n'));
}

}  // namespace

const TomlValue* TomlValue::find(std::string_view name) const {
    const auto found = std::ranges::find(items, name, &TomlValue::key);
    return kind == Kind::table && found != items.end() ? &*found : nullptr;
}

TomlValue parse_toml(std::string_view text, const std::string& source) {
    Faults faults(source);
    faults.require_at_most("", std::ssize(text), limits::toml_bytes, "bytes of TOML");
    if (text.find_first_not_of(" \t\r\n") == std::string_view::npos)
        faults.fail("", "the file is empty, expected TOML");
    check_dotted_keys(text, faults);
    try {
        return convert(toml::parse(text), 0, faults);
    } catch (const toml::parse_error& error) {
        const std::int64_t line = error.source().begin.line;
        faults.fail(line, fmt::format("not valid TOML in {}: {}", in_quotes(line_of(text, line)), error.description()));
    }
}

TomlValue read_toml(const std::filesystem::path& file) {
    return parse_toml(read_text_file(file, limits::toml_bytes), file.string());
}

}  // namespace isleplan
