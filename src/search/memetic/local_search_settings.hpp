// The memetic search's settings follow from the shape of the instance and the number of the generation, never from the
// budget, so that any run can be extended.
#pragma once

#include <cstdint>

#include "model/random.hpp"
#include "search/memetic/anneal/anneal.hpp"
#include "search/memetic/problem/problem.hpp"

namespace isleplan::memetic {

/// How one offspring is improved.
struct LocalSearchSettings {
    std::int64_t annealing_steps = 0;
    Cooling cooling;
    std::int64_t tabu_steps = 0;  ///< After the annealing.
    int work_weight = 0;          ///< For the tabu search.
};

[[nodiscard]] LocalSearchSettings draw_local_search(const Graph& offspring, std::int64_t generation, Time best_makespan,
                                                    const Tuning& tuning, Random& random);

/// The steps of local search for one offspring. A longer run earns longer searches.
[[nodiscard]] std::int64_t offspring_steps(const Problem& problem, std::int64_t generation, const Tuning& tuning);

[[nodiscard]] Cooling draw_sum_cooling(const Problem& problem, Time best_sum, const Tuning& tuning, Random& random);

/// The share of the parts that a child takes from its father: no more than its local search can fit in.
[[nodiscard]] double fathers_share(const Problem& problem, std::int64_t generation, const Tuning& tuning);

/// The turns without a new best after which a job shop's tabu search gives up.
[[nodiscard]] double job_patience(const Problem& problem, std::int64_t generation, const Tuning& tuning);

}  // namespace isleplan::memetic
