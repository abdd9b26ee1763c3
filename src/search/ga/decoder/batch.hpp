#pragma once

#include <array>
#include <cstdint>

namespace isleplan::ga {

/// The decoder takes up to this many individuals side by side, each in a lane of its own.
inline constexpr int batch_lanes = 8;

/// One number for each individual of a batch.
struct alignas(batch_lanes * sizeof(std::int32_t)) Row : std::array<std::int32_t, batch_lanes> {};

}  // namespace isleplan::ga
