#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "model/random.hpp"
#include "search/memetic/tabu/job_shop/job_shop.hpp"
#include "search/search.hpp"

namespace isleplan::memetic {

/// The most windows that are searched at once, and so the most threads that have work.
inline constexpr int most_windows = 16;

struct WindowEffort {
    std::int64_t moves = 0;
    std::int64_t steps = 0;
};

/// Improves the `order` of a large job shop by a tabu search in each of several windows of time, which run on `threads`
/// threads. Their effort rises with `growth`, from 1. `streams` gives a random stream for each number from 0.
WindowEffort search_windows(const JobShop& shop, double mean_duration, std::vector<OperationId>& order, double growth,
                            const std::function<Random(int)>& streams, int threads, const Halt& halt);

}  // namespace isleplan::memetic
