#pragma once

#include <deque>

#include "model/score.hpp"

namespace isleplan {

/// Keeps the lower bounds of the last instances, for a series of short runs. It holds copies of them, in a limited
/// amount of memory.
class KnownBounds {
public:
    /// What `score_lower_bound` gives.
    [[nodiscard]] Score of(const Instance& instance, Objective objective);

private:
    struct Known {
        Instance instance;
        Objective objective = Objective::makespan;
        Score bound;
    };

    std::deque<Known> known_;
    std::size_t size_ = 0;
};

}  // namespace isleplan
