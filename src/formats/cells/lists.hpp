#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

/// Several names in one cell.
namespace isleplan::tables {

/// What may stand between two names. Each takes in those before it.
enum class Marks {
    sure,     ///< A semicolon, a bar, or "or" in some language.
    commas,   ///< A comma or a line break.
    slashes,  ///< A slash.
    spaces,   ///< A space.
};

/// Whether `text` is in brackets, as a program prints a list.
[[nodiscard]] bool is_bracketed(std::string_view text);

/// The names in `text`, without brackets around all and quotes around each. A mark within quotes is part of its name.
[[nodiscard]] std::vector<std::string> split_list(std::string_view text, Marks marks = Marks::commas);

/// A cell in which `split_list` finds `names`.
[[nodiscard]] std::string list_text(std::span<const std::string> names);

}  // namespace isleplan::tables
