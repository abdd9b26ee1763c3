#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "search/ga/wheel.hpp"

namespace isleplan::ga {

/// Chooses who lives on, with its scratch space. Each thread needs its own.
class Selection {
public:
    /// Refills `population` from itself and `offspring`. The first `elite` places go by score, and the wheel draws
    /// for the others. Nothing is allocated: `offspring` is left with the buffers of those that did not survive.
    void select(std::span<Individual> population, std::span<Individual> offspring, int elite, Random& random);

private:
    struct Copy {
        std::size_t from;
        std::size_t to;
    };

    void draw(std::size_t places, std::size_t elite, Random& random);
    void copy_within(std::span<Individual> population) const;

    // Candidates are numbered as on the wheel.
    Wheel wheel_;
    std::vector<std::size_t> drawn_;   ///< A candidate for each place.
    std::vector<std::size_t> vacant_;  ///< The places of parents that were not drawn.
    std::vector<std::size_t> home_;    ///< Each candidate's place in the next population, once it has one.
    std::vector<Copy> copies_;
};

}  // namespace isleplan::ga
