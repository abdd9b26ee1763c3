#include "search/ga/breeder.hpp"

#include <algorithm>
#include <iterator>

#include "search/ga/prefetch.hpp"
#include "search/imitate.hpp"

namespace isleplan::ga {
namespace {

// Two streams of a generation belong to no offspring.
constexpr std::uint64_t planning = ~std::uint64_t{0};
constexpr std::uint64_t selecting = planning - 1;

}  // namespace

Breeder::Breeder(const DecoderTables& tables, const SearchSettings& settings)
    : settings_(settings),
      operations_(tables.instance.operation_count()),
      crossover_(operations_),
      decoder_(tables, settings.decoder) {}

Random Breeder::stream(const Island& island, std::uint64_t offspring) const {
    return {settings_.seed, static_cast<std::uint64_t>(island.index), static_cast<std::uint64_t>(island.generation + 1),
            offspring};
}

std::size_t Breeder::plan(const Island& island) {
    if (island.generation < 0) return settings_.population;
    parents_.fill(island.population);
    Random random = stream(island, planning);
    recipes_.resize(settings_.population);
    std::size_t offspring = 0;
    for (int left = settings_.population; left > 0; --left) {
        const Recipe recipe{random.chance(settings_.crossover_rate), random.chance(settings_.mutation_rate)};
        recipes_[offspring] = recipe;
        offspring += recipe.crossed || recipe.mutated ? 1 : 0;
    }
    return offspring;
}

void Breeder::breed(const Island& island, std::size_t first, std::span<Individual> batch) {
    if (island.generation < 0) {
        found(island, first, batch);
    } else {
        mate(island, first, batch);
    }
    decoder_.decode(batch);
}

void Breeder::found(const Island& island, std::size_t first, std::span<Individual> batch) {
    for (std::size_t lane = 0; lane < batch.size(); ++lane) {
        Random random = stream(island, first + lane);
        batch[lane].priority.resize(operations_);
        randomise(batch[lane].priority, random);
    }
    if (first == 0 && settings_.start_from) imitate(batch.front().priority, *settings_.start_from);
}

Breeder::Couple Breeder::draw_couple(const Island& island, std::size_t offspring) const {
    Random random = stream(island, offspring);
    const Individual& mother = island.population[parents_.spin(random)];
    const Individual& father = island.population[parents_.spin(random)];
    prefetch(mother);
    prefetch(father);
    return {&mother, &father, random};
}

void Breeder::mate(const Island& island, std::size_t first, std::span<Individual> batch) {
    // Each couple is drawn one child ahead, so that its priorities have arrived when they are needed.
    Couple next = draw_couple(island, first);
    prefetch<Access::write>(batch.front());
    for (std::size_t lane = 0; lane < batch.size(); ++lane) {
        Couple couple = next;
        if (lane + 1 < batch.size()) {
            next = draw_couple(island, first + lane + 1);
            prefetch<Access::write>(batch[lane + 1]);
        }
        std::vector<Priority>& child = batch[lane].priority;
        child = couple.mother->priority;
        if (recipes_[first + lane].crossed) crossover_.cross(child, couple.father->priority, couple.random);
        if (recipes_[first + lane].mutated) mutate(child, couple.random);
    }
}

void Breeder::renew(Island& island, std::span<Individual> offspring) {
    const auto best = std::ranges::min_element(offspring, {}, &Individual::makespan);
    if (best != offspring.end() && (island.generation < 0 || best->makespan < island.best.makespan)) {
        island.best = *best;
    }
    if (island.generation < 0) {
        island.population.assign(std::move_iterator(offspring.begin()), std::move_iterator(offspring.end()));
    } else {
        Random random = stream(island, selecting);
        selection_.select(island.population, offspring, settings_.elite, random);
    }
    island.evaluations += std::ssize(offspring);
    ++island.generation;
}

}  // namespace isleplan::ga
