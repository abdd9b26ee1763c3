#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "model/random.hpp"
#include "search/island.hpp"

namespace isleplan::ga {

/// Fills `priority` with a random permutation.
void randomise(std::span<Priority> priority, Random& random);

/// Swaps the priorities of two different operations, if there are two.
void mutate(std::span<Priority> priority, Random& random);

/// Position-based crossover, with its scratch space. Each thread needs its own.
class Crossover {
public:
    explicit Crossover(int operations);

    /// `child` holds the first parent. It gives up its values where a random bit is set (one draw for 64 places, from
    /// the lowest bit), and takes them back in the order that they have in `other`.
    void cross(std::span<Priority> child, std::span<const Priority> other, Random& random);

private:
    std::vector<std::uint8_t> given_up_;  ///< Indexed by priority.
    std::vector<std::int32_t> places_;
    std::vector<Priority> values_;
};

// The genes for process plans hold a branch for each choice.

[[nodiscard]] std::vector<int> random_branches(std::span<const Choice> choices, Random& random);

/// Takes each of the other parent's branches with a chance of one half.
void cross_branches(std::span<int> child, std::span<const int> other, Random& random);

/// Draws the branch of one choice anew.
void mutate_branches(std::span<int> branch, std::span<const Choice> choices, Random& random);

}  // namespace isleplan::ga
