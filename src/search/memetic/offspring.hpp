#pragma once

#include <cstdint>
#include <vector>

#include "search/memetic/graph/shop.hpp"
#include "search/memetic/tuning.hpp"
#include "search/search.hpp"

namespace isleplan::memetic {

struct Offspring {
    Individual individual;
    std::int64_t evaluations = 0;
    bool finished = false;              ///< If not, a halt cut its local search short.
    std::vector<int> parent_senders{};  ///< The islands that sent those of its parents that are migrants.
};

/// What all offspring of a run have in common.
struct OffspringContext {
    const Shop& shop;
    const SearchSettings& settings;
    Time lower_bound = 0;
    std::vector<Tuning> tunings;  ///< The islands take them in turn. There is at least one.

    [[nodiscard]] const Tuning& tuning_of(const Island& island) const { return tunings[island.index % tunings.size()]; }
};

/// Breeds offspring `number` of the island's next generation and improves it. Any thread may call.
[[nodiscard]] Offspring make_offspring(const OffspringContext& context, const Island& island, int number,
                                       const Halt& halt);

}  // namespace isleplan::memetic
