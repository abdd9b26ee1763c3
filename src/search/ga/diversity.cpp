#include "search/ga/diversity.hpp"

#include <cstdint>
#include <vector>

namespace isleplan::ga {

double priority_diversity(std::span<const Individual> population) {
    if (population.empty() || population.front().priority.size() < 2) return 0;
    const std::int64_t operations = std::ssize(population.front().priority);
    std::vector<std::int64_t> sums(operations);
    for (const Individual& one : population) {
        for (std::int64_t operation = 0; operation < operations; ++operation)
            sums[operation] += one.priority[operation];
    }

    // Priorities are permutations, so their total variance is fixed, and what the operations' means do not explain
    // lies within the population. Whole numbers keep the result the same on every machine.
    const __int128_t size = std::ssize(population);
    const __int128_t total = size * size * operations * (operations * operations - 1);
    __int128_t between = 0;
    for (const std::int64_t sum : sums) {
        const __int128_t twice_off_centre = __int128_t{2} * sum - size * (operations - 1);
        between += 3 * twice_off_centre * twice_off_centre;
    }
    return static_cast<double>(total - between) / static_cast<double>(total);
}

}  // namespace isleplan::ga
