#pragma once

#include <algorithm>
#include <array>
#include <functional>
#include <set>
#include <utility>

#include "model/random.hpp"
#include "search/search.hpp"

namespace isleplan::test {

/// A search that costs next to nothing, and whose course depends on every resident and on its place, so that any slip
/// in migration shows. An individual's first gene names the island where its line was founded.
class ToySearch : public Search {
public:
    int population = 8;
    int genes = 2;
    bool breeds = true;                                      ///< If not, only migration changes a population.
    std::function<void(const Island&, const Halt&)> before;  ///< Called ahead of each island's generation.

    Advance advance(std::span<Island* const> islands, const Halt& halt) override {
        for (Island* island : islands) {
            if (before) before(*island, halt);
            if (halt()) return {true, unfinished_best(), unfinished_evaluations};
            step(*island);
        }
        return {};
    }

    static constexpr std::int64_t unfinished_evaluations = 1000;

    /// Better than anything a whole generation finds, so it shows if it leaks into the state.
    static Individual unfinished_best() { return {makespan_score(1), {0, 0}, {}}; }

    [[nodiscard]] Schedule schedule(const Individual& /*individual*/) const override { return {}; }

    [[nodiscard]] double diversity(const Island& island) const override {
        std::set<Time> makespans;
        for (const Individual& individual : island.population) makespans.insert(individual.score.makespan);
        return static_cast<double>(makespans.size()) / population;
    }

    [[nodiscard]] int tasks_per_island() const override { return 1; }

private:
    void step(Island& island) const {
        Random random{static_cast<std::uint64_t>(island.index), static_cast<std::uint64_t>(++island.generation)};
        if (island.generation == 0) {
            found(island, random);
        } else if (breeds) {
            Individual child = island.population[random.below(population)];
            child.score = makespan_score(std::max<Time>(child.score.makespan + random.between(-60, 60), 2));
            child.priority[1] = random.below(1 << 30);
            const std::array parent_senders{std::exchange(child.sender, none)};
            offer_best(island, child, parent_senders);
            island.population[random.below(population)] = child;
        }
        island.evaluations += random.between(1, 9);
    }

    void found(Island& island, Random& random) const {
        for (int place = 0; place < population; ++place) {
            Individual founder{
                makespan_score(random.between(99'900, 100'000)), std::vector<Priority>(genes, place), {place}};
            founder.priority[0] = island.index;
            island.population.push_back(founder);
        }
        for (const Individual& founder : island.population) offer_best(island, founder, {});
    }
};

}  // namespace isleplan::test
