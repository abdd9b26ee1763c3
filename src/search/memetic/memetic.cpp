#include "search/memetic/memetic.hpp"

#include "model/timetable.hpp"
#include "search/memetic/offspring.hpp"
#include "search/memetic/pieces/window_search.hpp"
#include "search/memetic/problem/solution.hpp"
#include "search/memetic/remainder_search.hpp"
#include "search/parallel_for.hpp"

namespace isleplan::memetic {
namespace {

/// An island's offspring by number. One that a halt kept from being bred has no evaluations.
using Children = std::vector<Offspring>;

class Memetic final : public Search {
public:
    /// `source` is what its Problem is made of.
    Memetic(SearchSettings settings, Score lower_bound, int threads, const auto&... source)
        : problem_(source...),
          settings_(std::move(settings)),
          context_{problem_, settings_, lower_bound},
          threads_(threads) {}

    Advance advance(std::span<Island* const> islands, const Halt& halt) override {
        std::vector<Children> children_of = breed(islands, halt);
        Advance outcome;
        for (std::size_t at = 0; at < islands.size(); ++at) {
            const bool ended = std::ranges::all_of(children_of[at], &Offspring::finished) &&
                               end_generation(*islands[at], children_of[at], halt);
            if (!ended) keep_unfinished_best(*islands[at], children_of[at], outcome);
        }
        return outcome;
    }

    [[nodiscard]] Schedule schedule(const Individual& individual) const override {
        return earliest_schedule(problem_.instance(), order_of(individual), individual.machine);
    }

    [[nodiscard]] double diversity(const Island& island) const override {
        return memetic::diversity(island.population, problem_.instance().machine_count());
    }

    [[nodiscard]] int tasks_per_island() const override {
        return takes_islands_in_turn() ? most_windows : settings_.population;
    }

    [[nodiscard]] bool takes_islands_in_turn() const override {
        return context_.for_objective.kernel == Kernel::windows;
    }

private:
    /// Such an island only counts its generations until the others hear of it.
    [[nodiscard]] bool is_solved(const Island& island) const {
        return island.generation >= 0 && island.best.score <= context_.lower_bound;
    }

    [[nodiscard]] int moves_in(const Individual& individual) const {
        return problem_.has(Feature::plant_choice) ? plant_moves(problem_, solution_of(problem_, individual)) : 0;
    }

    /// The threads share the windows of one island at a time, or else the offspring of all.
    std::vector<Children> breed(std::span<Island* const> islands, const Halt& halt) const {
        std::vector<Children> children_of(islands.size());
        std::vector<std::pair<std::size_t, int>> tasks;
        for (std::size_t at = 0; at < islands.size(); ++at) {
            if (is_solved(*islands[at])) continue;
            if (context_.has_windows(*islands[at])) {
                children_of[at].push_back(halt() ? Offspring{}
                                                 : make_offspring(context_, *islands[at], 0, threads_, halt));
                continue;
            }
            children_of[at].resize(settings_.population);
            for (int number = 0; number < settings_.population; ++number) tasks.emplace_back(at, number);
        }
        parallel_for(tasks.size(), threads_, halt, [&](std::size_t task) {
            const auto [at, number] = tasks[task];
            children_of[at][number] = make_offspring(context_, *islands[at], number, 1, halt);
        });
        return children_of;
    }

    /// Offspring come first, so that they replace parents of equal score and the search drifts along plateaus. In a
    /// carried cooling they replace all, and at its end the island's `best` returns.
    [[nodiscard]] std::vector<Individual*> candidates_of(Island& island, Children& children, Individual& best) const {
        std::vector<Individual*> candidates;
        for (Offspring& offspring : children) candidates.push_back(&offspring.individual);
        if (!context_.carries_cooling(island)) {
            for (Individual& member : island.population) candidates.push_back(&member);
        } else if (island.generation >= 0 && context_.next_segment(island).is_last()) {
            best = island.best;
            candidates.push_back(&best);
        }
        return candidates;
    }

    [[nodiscard]] Survival survival_on(const Island& island) const {
        const Method& method = context_.method(island.generation < 0 ? worst_score : island.best.score);
        return {settings_.population, settings_.breeding(island.index).elite, method.spacing.in(island.generation + 1),
                method.spacing.metric, method.migrants_stay};
    }

    /// Returns false after a halt, and has then changed nothing.
    bool end_generation(Island& island, Children& children, const Halt& halt) const {
        if (!children.empty()) {
            Individual copy_of_best;
            const std::vector<Individual*> candidates = candidates_of(island, children, copy_of_best);
            const auto places = survivors(candidates, survival_on(island), problem_.instance().machine_count(), halt);
            if (!places) return false;
            for (const Offspring& offspring : children) {
                island.evaluations += offspring.evaluations;
                offer_best(island, offspring.individual, offspring.parent_senders);
                if (offspring.individual.score == island.best.score &&
                    moves_in(offspring.individual) < moves_in(island.best)) {
                    island.best = offspring.individual;
                }
            }
            std::vector<Individual> population;
            for (const std::size_t place : *places) population.push_back(std::move(*candidates[place]));
            island.population = std::move(population);
        }
        ++island.generation;
        return true;
    }

    /// Keeps the best of a halted generation for the report.
    void keep_unfinished_best(const Island& island, Children& children, Advance& outcome) const {
        outcome.halted = true;
        std::optional<Individual>& best = outcome.unfinished_best;
        for (Offspring& offspring : children) {
            outcome.unfinished_evaluations += offspring.evaluations;
            if (offspring.evaluations == 0 || (best && best->score <= offspring.individual.score)) continue;
            best = std::move(offspring.individual);
        }
        if (best || island.generation >= 0) return;
        Offspring founder = make_offspring(context_, island, 0, 1, [] { return true; });
        outcome.unfinished_evaluations += founder.evaluations;
        best = std::move(founder.individual);
    }

    Problem problem_;
    SearchSettings settings_;
    OffspringContext context_;
    int threads_;
};

Method method_for(const Instance& instance, Objective objective) {
    if (!Remainder::is_needed(instance)) return choose_method(presolve(instance, objective));
    const Remainder left(instance, objective);
    return choose_method(left.instance().parts.empty() ? presolve(instance, objective) : presolve(left));
}

}  // namespace
}  // namespace isleplan::memetic

namespace isleplan {

std::unique_ptr<Search> make_memetic(const Instance& instance, const SearchSettings& settings, Score lower_bound,
                                     int threads) {
    if (!Remainder::is_needed(instance) && settings.change_cost.each == 0)
        return std::make_unique<memetic::Memetic>(settings, lower_bound, threads, instance, settings.objective);
    return memetic::search_of_remainder(
        instance, settings, lower_bound, [&](const Remainder& left, SearchSettings own, Score bound) {
            return std::make_unique<memetic::Memetic>(std::move(own), bound, threads, left);
        });
}

Defaults memetic_defaults(const Instance& instance, Objective objective) {
    const memetic::Method method = memetic::method_for(instance, objective);
    return {.settings = {.objective = objective,
                         .population = method.population,
                         .crossover_rate = method.crossover_rate,
                         .mutation_rate = method.mutation_rate},
            .stall = method.stall};
}

}  // namespace isleplan
