#pragma once

#include <string_view>

namespace isleplan {

/// The release, such as "1.0.0".
[[nodiscard]] std::string_view version();

/// The commit that this build was made from, or "unknown" outside a git checkout.
[[nodiscard]] std::string_view commit();

}  // namespace isleplan
