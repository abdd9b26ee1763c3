#pragma once

#include <cstdint>

#include "search/memetic/graph/shop.hpp"
#include "search/search.hpp"

namespace isleplan::memetic {

struct Offspring {
    Individual individual;
    std::int64_t evaluations = 0;
    bool finished = false;  ///< If not, a halt cut its local search short.
};

/// What all offspring of a run have in common.
struct OffspringContext {
    const Shop& shop;
    const SearchSettings& settings;
    Time lower_bound = 0;
};

/// Breeds offspring `number` of the island's next generation and improves it. Any thread may call.
[[nodiscard]] Offspring make_offspring(const OffspringContext& context, const Island& island, int number,
                                       const Halt& halt);

}  // namespace isleplan::memetic
