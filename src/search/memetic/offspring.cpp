#include "search/memetic/offspring.hpp"

#include "search/memetic/anneal/anneal.hpp"
#include "search/memetic/local_search_settings.hpp"
#include "search/memetic/population/breeding.hpp"
#include "search/memetic/tabu/tabu.hpp"

namespace isleplan::memetic {
namespace {

Plan breed(const Nursery& nursery, const Island& island, int number, Random& random) {
    const SearchSettings& settings = nursery.settings;
    if (island.population.empty()) {
        return number == 0 && settings.start_from ? plan_of(*settings.start_from) : random_plan(nursery.shop, random);
    }
    // Every member is a mother once, which keeps the best from taking over.
    const std::size_t members = island.population.size();
    Plan plan = plan_of(island.population[number % members]);
    if (members > 1 && random.chance(settings.crossover_rate)) {
        const Individual& father = island.population[(number + 1 + random.below(members - 1)) % members];
        plan = crossover(nursery.shop, plan, plan_of(father), random);
    }
    if (random.chance(settings.mutation_rate)) mutate(nursery.shop, plan, random);
    return plan;
}

}  // namespace

Offspring raise_offspring(const Nursery& nursery, const Island& island, int number, const Halt& halt) {
    const std::int64_t generation = island.generation + 1;
    Random random{nursery.settings.seed, static_cast<std::uint64_t>(island.index),
                  static_cast<std::uint64_t>(generation), static_cast<std::uint64_t>(number)};
    Graph graph(nursery.shop);
    graph.load(breed(nursery, island, number, random));
    const Time best_makespan = generation == 0 ? graph.makespan() : island.best.makespan;
    const Recipe recipe = draw_recipe(graph, generation, best_makespan, random);

    Effort effort(graph, nursery.lower_bound, halt);
    effort.allow(recipe.annealing_steps);
    anneal(graph, recipe.cooling, random, effort);
    effort.allow(recipe.tabu_steps);
    tabu_search(graph, recipe.work_weight, random, effort);
    return {individual_of(graph.plan(), graph.makespan()), 1 + effort.moves(), !effort.halted()};
}

}  // namespace isleplan::memetic
