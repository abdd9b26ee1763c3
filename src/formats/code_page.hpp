#pragma once

#include <string>
#include <string_view>

#include "model/text/faults.hpp"

namespace isleplan {

/// Throws an InputError unless iconv knows the encoding `name`.
void check_encoding(const std::string& name);

/// `bytes`, which are in the encoding `name`, as UTF-8. It fails through `faults` at a byte that does not belong there.
[[nodiscard]] std::string from_code_page(std::string bytes, const std::string& name, Faults& faults);

}  // namespace isleplan
