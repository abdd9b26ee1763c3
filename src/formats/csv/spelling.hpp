#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>

/// A routing table declares no names, so a slip of the hand makes a new machine, part or operation.
namespace isleplan::csv {

/// What is left of a name without the ways in which people respell one: case, spaces, a final point, full-width
/// letters, the two encodings of an accent, and 10.0 for 10.
[[nodiscard]] std::string spelling_key(std::string_view name);

/// The first two of `names` that have one `spelling_key`.
[[nodiscard]] std::optional<std::pair<std::string, std::string>> look_alikes(std::span<const std::string> names);

}  // namespace isleplan::csv
