#pragma once

#include <span>

#include "islands/mpi/layout.hpp"

namespace isleplan {

/// Returns a layout with fewer islands on the slower ranks, or `layout` itself if that would gain little. Each rank
/// has just spent its element of `search_seconds` on the same generations.
[[nodiscard]] Layout balanced(const Layout& layout, std::span<const double> search_seconds);

}  // namespace isleplan
