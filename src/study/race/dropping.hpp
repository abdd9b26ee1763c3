#pragma once

#include <cstddef>
#include <vector>

#include "isleplan/model/decimal.hpp"

namespace isleplan {

/// The values of a race's configurations on one instance with one seed. Less is better.
using RaceBlock = std::vector<Time>;

/// Configurations are counted as in the blocks.
struct RaceVerdict {
    std::size_t leader = 0;  ///< The first with the least sum of ranks.
    std::vector<std::size_t> behind;
};

/// Ranks the configurations in each block, as Friedman's test does, and finds those whose sum of ranks lies more than
/// 1.96 standard errors above the leader's. There must be a block. Every machine gives the same verdict.
[[nodiscard]] RaceVerdict judge_race(const std::vector<RaceBlock>& blocks);

}  // namespace isleplan
