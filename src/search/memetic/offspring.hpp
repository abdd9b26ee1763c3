#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "search/memetic/method.hpp"
#include "search/memetic/network/rules.hpp"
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
    const Problem& problem;
    const SearchSettings& settings;
    Score lower_bound;
    Method for_objective = choose_method(problem.reduction());
    Method for_makespan = choose_makespan_method(problem.reduction());
    /// Null unless the problem needs a network.
    std::shared_ptr<const network::Rules> rules =
        problem.needs_network() ? std::make_shared<const network::Rules>(problem) : nullptr;

    /// The method that leads where `best` is the score to beat.
    [[nodiscard]] const Method& method(Score best) const {
        return best.value <= lower_bound.value ? for_makespan : for_objective;
    }

    /// Whether the island's next generation is a segment of a carried cooling.
    [[nodiscard]] bool carries_cooling(const Island& island) const {
        return method(island.generation < 0 ? worst_score : island.best.score).carries_cooling;
    }
    [[nodiscard]] Segment next_segment(const Island& island) const {
        return segment_in(island.generation + 1, for_objective.growth.founder_steps());
    }

    /// Whether the island's next generation is one offspring, on which all threads work.
    [[nodiscard]] bool has_windows(const Island& island) const {
        return island.generation >= 0 && method(island.best.score).kernel == Kernel::windows;
    }
};

/// Breeds offspring `number` of the island's next generation and improves it. Any thread may call, and only windows use
/// more `threads`.
[[nodiscard]] Offspring make_offspring(const OffspringContext& context, const Island& island, int number, int threads,
                                       const Halt& halt);

}  // namespace isleplan::memetic
