#include "search/ga/diversity.hpp"

#include <algorithm>
#include <cstdint>
#include <functional>
#include <limits>
#include <vector>

#include "search/ga/prefetch.hpp"

namespace isleplan::ga {
namespace {

/// Sums each operation's priorities. Adding in 32 bits, for as many individuals as cannot overflow them, is twice as
/// fast.
std::vector<std::int64_t> sum_priorities(std::span<const Individual> population) {
    const std::size_t operations = population.front().priority.size();
    const std::size_t group = std::numeric_limits<Priority>::max() / operations;
    std::vector<std::int64_t> sums(operations);
    for (std::size_t first = 0; first < population.size(); first += group) {
        std::vector<Priority> partial(operations);
        for (std::size_t at = first; at < std::min(first + group, population.size()); ++at) {
            if (at + 2 < population.size()) prefetch(population[at + 2]);
            std::transform(partial.begin(), partial.end(), population[at].priority.begin(), partial.begin(),
                           std::plus());
        }
        std::ranges::transform(sums, partial, sums.begin(), std::plus());
    }
    return sums;
}

}  // namespace

double priority_diversity(std::span<const Individual> population) {
    if (population.empty() || population.front().priority.size() < 2) return 0;
    const std::int64_t operations = std::ssize(population.front().priority);

    // Priorities are permutations, so their total variance is fixed, and what the operations' means do not explain
    // lies within the population. Whole numbers keep the result the same on every machine.
    const __int128_t size = std::ssize(population);
    const __int128_t total = size * size * operations * (operations * operations - 1);
    __int128_t between = 0;
    for (const std::int64_t sum : sum_priorities(population)) {
        const __int128_t twice_off_centre = __int128_t{2} * sum - size * (operations - 1);
        between += 3 * twice_off_centre * twice_off_centre;
    }
    return static_cast<double>(total - between) / static_cast<double>(total);
}

}  // namespace isleplan::ga
