#include "formats/cells/lists.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "formats/cells/spelling.hpp"
#include "formats/text/scalars.hpp"

namespace isleplan::tables {
namespace {

/// The length of the mark that `text` starts with, or 0.
std::size_t mark_at(std::string_view text, Marks marks) {
    using enum Marks;
    constexpr std::array<std::pair<std::string_view, Marks>, 16> all{{{";", sure},
                                                                      {"|", sure},
                                                                      {" or ", sure},
                                                                      {" OR ", sure},
                                                                      {" oder ", sure},
                                                                      {" 또는 ", sure},
                                                                      {"或者", sure},
                                                                      {"或", sure},
                                                                      {"、", sure},
                                                                      {"；", sure},
                                                                      {",", commas},
                                                                      {"，", commas},
                                                                      {"\n", commas},
                                                                      {"/", slashes},
                                                                      {"／", slashes},
                                                                      {" ", spaces}}};
    for (const auto& [mark, kind] : all) {
        if (kind <= marks && text.front() == mark.front() && text.starts_with(mark)) return mark.size();
    }
    return 0;
}

/// Takes a name in quotes off `text`, if one is there. A quote within it is doubled.
std::string take_quoted(std::string_view& text) {
    if (!text.starts_with('"') && !text.starts_with('\'')) return {};
    const char quote = text.front();
    std::string name;
    for (std::size_t at = 1; at < text.size(); ++at) {
        if (text[at] == quote && (++at == text.size() || text[at] != quote)) {
            text.remove_prefix(at);
            return name;
        }
        name += text[at];
    }
    return {};
}

}  // namespace

bool is_bracketed(std::string_view text) {
    return (text.starts_with('[') && text.find(']') == text.size() - 1) ||
           (text.starts_with('{') && text.find('}') == text.size() - 1);
}

std::vector<std::string> split_list(std::string_view text, Marks marks) {
    if (is_bracketed(text)) text = text.substr(1, text.size() - 2);
    std::vector<std::string> names;
    while (!(text = trimmed(text)).empty()) {
        std::string name = take_quoted(text);
        std::size_t end = 0;
        while (end < text.size() && mark_at(text.substr(end), marks) == 0) ++end;
        name = single_spaced(name.append(text.substr(0, end)));
        if (!name.empty()) names.push_back(std::move(name));
        text.remove_prefix(end);
        if (!text.empty()) text.remove_prefix(mark_at(text, marks));
    }
    return names;
}

std::string list_text(std::span<const std::string> names) {
    std::string text;
    for (const std::string& name : names) {
        if (!text.empty()) text += "; ";
        if (split_list(name) == std::vector{name} && name.find_first_of("\"'[{#") != 0 && !is_placeholder(name)) {
            text += name;
            continue;
        }
        text += '"';
        for (const char letter : name) text.append(letter == '"' ? 2 : 1, letter);
        text += '"';
    }
    return text;
}

}  // namespace isleplan::tables
