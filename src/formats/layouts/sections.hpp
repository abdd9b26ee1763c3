#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace isleplan::layouts {

/// One instance's part of a file.
struct Section {
    std::string name;  ///< It is empty if the file names none.
    std::string_view text;
    std::int64_t first_line = 1;
};

/// The instances of a file of OR-Library, where "instance NAME" stands between rules of plus signs, or of Taillard,
/// where each begins with a title. Any other text is one section. It stops at one more than `limits::instances`.
[[nodiscard]] std::vector<Section> split_sections(std::string_view text);

}  // namespace isleplan::layouts
