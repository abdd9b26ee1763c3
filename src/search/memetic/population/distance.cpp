#include "search/memetic/population/distance.hpp"

#include <algorithm>
#include <cstdlib>
#include <utility>

#include "search/memetic/problem/solution.hpp"

namespace isleplan::memetic {

Sequences::Sequences(const Individual& individual, Metric metric, int machine_count)
    : metric_(metric), position_(individual.priority.size()), machine_(individual.machine) {
    std::vector<std::int32_t> last(machine_count, none);
    for (const OperationId operation : order_of(individual)) {
        std::int32_t& previous = last[machine_[operation]];
        position_[operation] = metric == Metric::places ? ++previous : std::exchange(previous, operation);
    }
}

std::int64_t Sequences::distance_to(const Sequences& other) const {
    std::int64_t sum = 0;
    if (metric_ == Metric::places) {
        for (std::size_t at = 0; at < position_.size(); ++at) sum += std::abs(position_[at] - other.position_[at]);
        return sum;
    }
    for (std::size_t at = 0; at < position_.size(); ++at) {
        sum += ((machine_[at] ^ other.machine_[at]) | (position_[at] ^ other.position_[at])) != 0 ? 1 : 0;
    }
    return sum;
}

double diversity(std::span<const Individual> population, int machine_count) {
    if (population.size() < 2) return 0;
    const Individual& leader = *std::ranges::min_element(population, {}, &Individual::score);
    const Sequences best(leader, Metric::neighbours, machine_count);
    std::int64_t sum = 0;
    for (const Individual& member : population) sum += best.distance_to({member, Metric::neighbours, machine_count});
    return static_cast<double>(sum) / static_cast<double>((population.size() - 1) * leader.priority.size());
}

}  // namespace isleplan::memetic
