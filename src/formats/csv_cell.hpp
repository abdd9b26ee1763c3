#pragma once

#include <string>
#include <string_view>

namespace isleplan {

/// `text` as one cell of any CSV: quoted if need be, and behind an apostrophe if it could pass for a formula.
[[nodiscard]] std::string csv_cell(std::string_view text);

}  // namespace isleplan
