#include "search/memetic/offspring.hpp"

#include "search/memetic/anneal/anneal.hpp"
#include "search/memetic/local_search_settings.hpp"
#include "search/memetic/population/breeding.hpp"
#include "search/memetic/tabu/tabu.hpp"

namespace isleplan::memetic {
namespace {

Solution breed(const OffspringContext& context, const Island& island, int number, Random& random) {
    const SearchSettings& settings = context.settings;
    const Tuning& tuning = context.tuning_of(island);
    if (island.population.empty()) {
        return number == 0 && settings.start_from ? solution_of(*settings.start_from)
                                                  : random_solution(context.shop, tuning, random);
    }
    // Every member is a mother once, which keeps the best from taking over.
    const std::size_t members = island.population.size();
    Solution solution = solution_of(island.population[number % members]);
    if (members > 1 && random.chance(settings.crossover_rate)) {
        const Individual& father = island.population[(number + 1 + random.below(members - 1)) % members];
        solution = crossover(context.shop, solution, solution_of(father), tuning, random);
    }
    if (random.chance(settings.mutation_rate)) mutate(context.shop, solution, random);
    return solution;
}

}  // namespace

Offspring make_offspring(const OffspringContext& context, const Island& island, int number, const Halt& halt) {
    const std::int64_t generation = island.generation + 1;
    Random random{context.settings.seed, static_cast<std::uint64_t>(island.index),
                  static_cast<std::uint64_t>(generation), static_cast<std::uint64_t>(number)};
    const Tuning& tuning = context.tuning_of(island);
    Graph graph(context.shop, tuning);
    graph.load(breed(context, island, number, random));
    const Time best_makespan = generation == 0 ? graph.makespan() : island.best.score.makespan;
    const LocalSearchSettings local_search = draw_local_search(graph, generation, best_makespan, tuning, random);

    Effort effort(graph, context.lower_bound, halt);
    effort.allow(local_search.annealing_steps);
    anneal(graph, local_search.cooling, tuning, random, effort);
    effort.allow(local_search.tabu_steps);
    tabu_search(graph, local_search.work_weight, tuning, random, effort);
    return {individual_of(graph.solution(), makespan_score(graph.makespan())), 1 + effort.moves(), !effort.halted()};
}

}  // namespace isleplan::memetic
