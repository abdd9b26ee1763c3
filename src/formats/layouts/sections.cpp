#include "formats/layouts/sections.hpp"

#include <algorithm>
#include <utility>

#include "formats/layouts/layouts.hpp"
#include "formats/text/scalars.hpp"
#include "model/limits.hpp"

namespace isleplan::layouts {
namespace {

/// The NAME of a line "instance NAME", or nothing.
std::string_view instance_name(std::string_view line) {
    constexpr std::string_view keyword = "instance ";
    if (lower_case(line.substr(0, keyword.size())) != keyword) return {};
    const std::string_view name = trimmed(line.substr(keyword.size()));
    return name.find(' ') == std::string_view::npos ? name : "";
}

}  // namespace

std::vector<Section> split_sections(std::string_view text) {
    std::vector<Section> sections;
    bool is_open = false;  // The last section runs to the end of the text until something closes it.
    const auto close_at = [&](std::string_view rest) {
        if (std::exchange(is_open, false)) sections.back().text.remove_suffix(rest.size());
    };
    std::string_view name;
    std::int64_t number = 1;
    for (std::string_view rest = text; !rest.empty() && std::ssize(sections) <= limits::instances; ++number) {
        const std::size_t end = std::min(rest.find('\n'), rest.size() - 1);
        const std::string_view line = trimmed(rest.substr(0, rest[end] == '\n' ? end : end + 1));
        if (line.starts_with("+++")) {
            close_at(rest);
            is_open = !name.empty();
            if (is_open) sections.push_back({std::string(name), rest.substr(end + 1), number + 1});
        } else if (is_taillard_title(line) && (sections.empty() || sections.back().name.empty())) {
            close_at(rest);
            is_open = true;
            sections.push_back({{}, rest, number});
        }
        if (!line.empty()) name = instance_name(line);
        rest.remove_prefix(end + 1);
    }
    if (sections.empty()) return {{{}, text, 1}};
    return sections;
}

}  // namespace isleplan::layouts
