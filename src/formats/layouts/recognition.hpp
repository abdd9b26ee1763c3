#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "formats/text/words.hpp"
#include "isleplan/formats/instance_file.hpp"

namespace isleplan::layouts {

/// The text of one instance.
struct Text {
    Words words;
    std::string source;  ///< The file's name, for messages.
    std::string name;    ///< The instance's name.
};

/// The layouts' values of `--format`.
[[nodiscard]] std::vector<std::string> names();

/// Reads `text` in the layout `format`, or if that is empty in the one that fits. Throws an InputError if none does, or
/// if several do and none is from an earlier release than the others.
[[nodiscard]] LoadedInstance read_text(const Text& text, std::string_view format);

}  // namespace isleplan::layouts
