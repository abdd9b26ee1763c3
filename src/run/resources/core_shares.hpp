#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "model/fields.hpp"

namespace isleplan {

/// Where a rank may run.
struct RankResources {
    std::string host;
    std::vector<int> cores;
    double quota = 0;  ///< The cores' worth of time that the ranks of its host have between them, or 0 for no limit.
    int threads = 0;   ///< The threads that were asked for, or 0.
    std::vector<int> pinned{};  ///< The part of its cores to which OpenMP has pinned its main thread, if any.
};

auto fields(Is<RankResources> auto& it) {
    auto& [host, cores, quota, threads, pinned] = it;
    return std::tie(host, cores, quota, threads, pinned);
}

/// Splits each core evenly among the ranks that may use it, and returns each rank's whole cores, at least one.
[[nodiscard]] std::vector<int> core_shares(std::span<const RankResources> resources);

/// Warns of the first rank that asks for more threads than its share of the cores, and says what to do.
[[nodiscard]] std::optional<std::string> crowding_warning(std::span<const RankResources> resources);

/// Warns of the first two ranks that OpenMP has pinned to the same cores though they may use others.
[[nodiscard]] std::optional<std::string> pinning_warning(std::span<const RankResources> resources);

}  // namespace isleplan
