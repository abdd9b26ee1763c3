#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "model/random.hpp"
#include "search/memetic/tabu/job_shop/job_shop.hpp"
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
    const Problem& problem;
    const SearchSettings& settings;
    Score lower_bound;
    std::vector<Tuning> tunings;      ///< The islands take them in turn. There is at least one.
    std::optional<JobShop> job_shop;  ///< It is set if the shop is one.

    [[nodiscard]] const Tuning& tuning_of(const Island& island) const { return tunings[island.index % tunings.size()]; }

    /// Whether the shop is searched in windows of time.
    [[nodiscard]] bool has_windows() const {
        return job_shop && problem.operation_count() > tunings.front().large_operations;
    }

    /// The random stream of task `number` in the island's next generation.
    [[nodiscard]] Random stream(const Island& island, int number) const {
        return {settings.seed, static_cast<std::uint64_t>(island.index),
                static_cast<std::uint64_t>(island.generation + 1), static_cast<std::uint64_t>(number)};
    }
};

/// Breeds offspring `number` of the island's next generation and improves it. Any thread may call.
[[nodiscard]] Offspring make_offspring(const OffspringContext& context, const Island& island, int number,
                                       const Halt& halt);

}  // namespace isleplan::memetic
