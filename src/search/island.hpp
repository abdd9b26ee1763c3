#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "isleplan/model/instance.hpp"
#include "model/fields.hpp"
#include "model/score.hpp"

namespace isleplan {

/// The n operations have the distinct priorities 0 to n - 1, and the highest goes first.
using Priority = std::int32_t;

struct Individual {
    Score score;
    std::vector<Priority> priority;  ///< Indexed by operation.
    /// Indexed by operation, with `none` for a skipped one. It is empty if the decoder chooses the machines.
    std::vector<MachineId> machine;
    /// The island from which it came as a migrant. Copies of a migrant keep this, and offspring must not inherit it.
    int sender = none;
    std::vector<int> branch{};  ///< Indexed by choice. It is empty if `machine` says which operations are skipped.
    /// Indexed by operation, beside `machine`, with `none` for nobody. It is empty if the search has no workers to
    /// choose.
    std::vector<WorkerId> worker{};

    bool operator==(const Individual&) const = default;
};

auto fields(Is<Individual> auto& it) {
    auto& [score, priority, machine, sender, branch, worker] = it;
    return std::tie(score, priority, machine, sender, branch, worker);
}

/// Whether two individuals are the same solution, wherever they came from.
[[nodiscard]] inline bool are_copies(const Individual& one, const Individual& other) {
    const auto& [score, priority, machine, sender, branch, worker] = one;
    return score == other.score && priority == other.priority && machine == other.machine && branch == other.branch &&
           worker == other.worker;
}

/// An island's future depends only on this, the instance, the settings and the migrants that it receives.
struct Island {
    int index = 0;
    /// The last whole generation. The founders are generation 0. Before them it is -1, and the population is empty.
    std::int64_t generation = -1;
    std::int64_t evaluations = 0;
    std::vector<Individual> population;  ///< Its members are in no particular order.
    Individual best;  ///< One with the best score that was reached here. It may have left the population.
    /// The senders of the parents of a new best, from `offer_best`. The islands layer counts and clears them after each
    /// generation, so they are never stored.
    std::vector<int> best_senders{};

    bool operator==(const Island&) const = default;
};

auto fields(Is<Island> auto& it) {
    auto& [index, generation, evaluations, population, best, best_senders] = it;
    return std::tie(index, generation, evaluations, population, best, best_senders);
}

[[nodiscard]] inline bool is_new_best(const Island& island, const Individual& individual) {
    return island.best.priority.empty() || individual.score < island.best.score;
}

/// Makes `offspring` the island's best if it is better. `parent_senders` holds the `sender` of each of its parents, and
/// may hold `none` and repeats. Of several new bests in one generation, only the last is credited to its senders.
inline void offer_best(Island& island, const Individual& offspring, std::span<const int> parent_senders) {
    if (!is_new_best(island, offspring)) return;
    island.best = offspring;
    island.best_senders.assign(parent_senders.begin(), parent_senders.end());
}

}  // namespace isleplan
