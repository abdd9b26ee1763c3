#pragma once

#include <string>
#include <string_view>

#include "isleplan/formats/instance_file.hpp"

/// The online printing shop of Lunardi, Birgin, Laborie, Ronconi and Voos, which is JSON with keys of its own.
namespace isleplan::layouts {

inline constexpr std::string_view printing_shop_format = "ops";

/// Whether a JSON text has the keys of a printing shop, and not those of an instance file.
[[nodiscard]] bool is_printing_shop(std::string_view text);

/// `source` is the file's name, for messages, and `name` the instance's.
[[nodiscard]] LoadedInstance read_printing_shop(std::string_view text, const std::string& source, std::string name);

}  // namespace isleplan::layouts
