#include "search/ga/breeder.hpp"

#include <algorithm>
#include <iterator>

#include "search/ga/prefetch.hpp"
#include "search/imitate.hpp"

namespace isleplan::ga {
namespace {

// A generation has two random streams besides those of its offspring, with numbers that no offspring has.
constexpr std::uint64_t variation_stream = ~std::uint64_t{0};
constexpr std::uint64_t selection_stream = variation_stream - 1;

}  // namespace

Breeder::Breeder(const DecoderTables& tables, const SearchSettings& settings)
    : settings_(settings),
      instance_(tables.instance),
      crossover_(instance_.operation_count()),
      decoder_(tables, settings.decoder) {}

Random Breeder::stream(const Island& island, std::uint64_t offspring) const {
    return {settings_.seed, static_cast<std::uint64_t>(island.index), static_cast<std::uint64_t>(island.generation + 1),
            offspring};
}

std::size_t Breeder::draw_variations(const Island& island) {
    if (island.generation < 0) return settings_.population;
    wheel_.fill(island.population);
    Random random = stream(island, variation_stream);
    variations_.resize(settings_.population);
    const Breeding breeding = settings_.breeding(island.index);
    std::size_t offspring = 0;
    for (int left = settings_.population; left > 0; --left) {
        const Variation variation{random.chance(breeding.crossover_rate), random.chance(breeding.mutation_rate)};
        variations_[offspring] = variation;
        offspring += variation.crossed || variation.mutated ? 1 : 0;
    }
    return offspring;
}

void Breeder::breed(const Island& island, std::size_t first, std::span<Individual> batch) {
    if (island.generation < 0) {
        found(island, first, batch);
    } else {
        mate(island, first, batch);
    }
    for (Individual& child : batch) child.sender = none;  // Its buffer may have been a migrant's.
    decoder_.decode(batch);
}

void Breeder::found(const Island& island, std::size_t first, std::span<Individual> batch) {
    for (std::size_t lane = 0; lane < batch.size(); ++lane) {
        Random random = stream(island, first + lane);
        batch[lane].priority.resize(instance_.operation_count());
        randomise(batch[lane].priority, random);
        batch[lane].branch = random_branches(instance_.choices, random);
    }
    if (first > 0 || !settings_.start_from) return;
    imitate(batch.front().priority, *settings_.start_from);
    batch.front().branch = branches_taken(instance_, *settings_.start_from);
    std::ranges::replace(batch.front().branch, none, 0);
}

Breeder::Parents Breeder::draw_parents(const Island& island, std::size_t offspring) const {
    Random random = stream(island, offspring);
    const Individual& mother = island.population[wheel_.spin(random)];
    const Individual& father = island.population[wheel_.spin(random)];
    prefetch(mother);
    prefetch(father);
    return {&mother, &father, random};
}

void Breeder::mate(const Island& island, std::size_t first, std::span<Individual> batch) {
    // Parents are drawn one child ahead, so that their priorities have arrived when they are needed.
    Parents next = draw_parents(island, first);
    prefetch<Access::write>(batch.front());
    for (std::size_t lane = 0; lane < batch.size(); ++lane) {
        Parents parents = next;
        if (lane + 1 < batch.size()) {
            next = draw_parents(island, first + lane + 1);
            prefetch<Access::write>(batch[lane + 1]);
        }
        std::vector<Priority>& child = batch[lane].priority;
        child = parents.mother->priority;
        if (variations_[first + lane].crossed) crossover_.cross(child, parents.father->priority, parents.random);
        if (variations_[first + lane].mutated) mutate(child, parents.random);
        if (!instance_.has_choices()) continue;
        std::vector<int>& branch = batch[lane].branch;
        branch = parents.mother->branch;
        if (variations_[first + lane].crossed) cross_branches(branch, parents.father->branch, parents.random);
        if (variations_[first + lane].mutated) mutate_branches(branch, instance_.choices, parents.random);
    }
}

/// Drawing the parents again for the rare new best is cheaper than remembering them for every offspring.
std::array<int, 2> Breeder::parent_senders(const Island& island, std::size_t offspring) const {
    if (island.generation < 0) return {none, none};
    const Parents parents = draw_parents(island, offspring);
    return {parents.mother->sender, variations_[offspring].crossed ? parents.father->sender : none};
}

void Breeder::end_generation(Island& island, std::span<Individual> offspring) {
    const auto best = std::ranges::min_element(offspring, {}, &Individual::score);
    if (best != offspring.end() && is_new_best(island, *best)) {
        offer_best(island, *best, parent_senders(island, best - offspring.begin()));
    }
    if (island.generation < 0) {
        island.population.assign(std::move_iterator(offspring.begin()), std::move_iterator(offspring.end()));
    } else {
        Random random = stream(island, selection_stream);
        selection_.select(island.population, offspring, settings_.breeding(island.index).elite, random);
    }
    island.evaluations += std::ssize(offspring);
    ++island.generation;
}

}  // namespace isleplan::ga
