#include "search/memetic/population/survival.hpp"

#include <algorithm>
#include <limits>
#include <utility>

#include "search/memetic/graph/solution.hpp"

namespace isleplan::memetic {
namespace {

/// By operation, its machine and whom it follows there.
struct Places {
    std::vector<MachineId> machine;
    std::vector<OperationId> follows;
};

Places places_of(const Individual& individual, int machine_count) {
    Solution solution = solution_of(individual);
    std::vector<OperationId> last(machine_count, none);
    std::vector<OperationId> follows(solution.order.size());
    for (const OperationId operation : solution.order) {
        follows[operation] = std::exchange(last[solution.machine[operation]], operation);
    }
    return {std::move(solution.machine), std::move(follows)};
}

int distance(const Places& one, const Places& other) {
    int differing = 0;
    for (std::size_t at = 0; at < one.machine.size(); ++at) {
        differing += ((one.machine[at] ^ other.machine[at]) | (one.follows[at] ^ other.follows[at])) != 0 ? 1 : 0;
    }
    return differing;
}

struct Candidate {
    Individual individual;
    Places places;
    int clearance = std::numeric_limits<int>::max();  ///< The distance to the nearest survivor.
};

}  // namespace

double diversity(std::span<const Individual> population, int machine_count) {
    if (population.size() < 2) return 0;
    const Places best = places_of(*std::ranges::min_element(population, {}, &Individual::score), machine_count);
    std::int64_t sum = 0;
    for (const Individual& member : population) sum += distance(best, places_of(member, machine_count));
    return static_cast<double>(sum) / static_cast<double>((population.size() - 1) * best.machine.size());
}

std::vector<Individual> survivors(std::vector<Individual> candidates, Survival rule, int machine_count) {
    std::ranges::stable_sort(candidates, {}, &Individual::score);
    std::vector<Candidate> waiting;
    for (Individual& individual : candidates) {
        Places places = places_of(individual, machine_count);
        waiting.push_back({std::move(individual), std::move(places)});
    }
    std::vector<Individual> chosen;
    while (std::ssize(chosen) < rule.count && !waiting.empty()) {
        const int enough = std::ssize(chosen) < rule.elite ? 0 : rule.spacing;
        const auto next = std::ranges::max_element(
            waiting, {}, [&](const Candidate& candidate) { return std::min(candidate.clearance, enough); });
        Candidate survivor = std::move(*next);
        waiting.erase(next);
        for (Candidate& other : waiting) {
            other.clearance = std::min(other.clearance, distance(other.places, survivor.places));
        }
        chosen.push_back(std::move(survivor.individual));
    }
    return chosen;
}

}  // namespace isleplan::memetic
