#pragma once

#include <cstdint>
#include <vector>

#include "isleplan/model/instance.hpp"
#include "model/fields.hpp"
#include "model/score.hpp"

namespace isleplan {

/// Of n operations each has its own priority, from 0 to n - 1. The highest goes first.
using Priority = std::int32_t;

struct Individual {
    Score score;
    std::vector<Priority> priority;  ///< By operation.
    std::vector<MachineId> machine;  ///< By operation; empty where the decoder chooses the machines.

    bool operator==(const Individual&) const = default;
};

auto fields(Is<Individual> auto& it) {
    auto& [score, priority, machine] = it;
    return std::tie(score, priority, machine);
}

/// All that an island's future depends on, beside the instance, the settings and its migrants.
struct Island {
    int index = 0;
    /// The last whole generation. The founders are generation 0, and before them it is -1 and nobody lives here.
    std::int64_t generation = -1;
    std::int64_t evaluations = 0;
    std::vector<Individual> population;  ///< In any order.
    Individual best;                     ///< The first to reach the best score here; it may have died since.

    bool operator==(const Island&) const = default;
};

auto fields(Is<Island> auto& it) {
    auto& [index, generation, evaluations, population, best] = it;
    return std::tie(index, generation, evaluations, population, best);
}

}  // namespace isleplan
