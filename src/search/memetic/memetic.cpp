#include "search/memetic/memetic.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

#include "search/memetic/graph/solution.hpp"
#include "search/memetic/local_search_settings.hpp"
#include "search/memetic/offspring.hpp"
#include "search/memetic/population/survival.hpp"
#include "search/parallel_for.hpp"

namespace isleplan::memetic {
namespace {

constexpr double default_crossover_rate = 0.8;
constexpr double default_mutation_rate = 0.1;

/// An island's offspring by number. One that a halt kept from being bred has no evaluations.
using Children = std::vector<Offspring>;

class Memetic final : public Search {
public:
    Memetic(const Instance& instance, SearchSettings settings, Time lower_bound, int threads,
            std::vector<Tuning> tunings)
        : shop_(instance),
          settings_(std::move(settings)),
          context_{shop_, settings_, lower_bound, std::move(tunings)},
          threads_(threads) {}

    Advance advance(std::span<Island* const> islands, const Halt& halt) override {
        const std::size_t size = settings_.population;
        std::vector<Children> children_of(islands.size());
        for (std::size_t at = 0; at < islands.size(); ++at) {
            if (!is_solved(*islands[at])) children_of[at].resize(size);
        }
        parallel_for(islands.size() * size, threads_, halt, [&](std::size_t task) {
            Children& children = children_of[task / size];
            const int number = static_cast<int>(task % size);
            if (!children.empty()) children[number] = make_offspring(context_, *islands[task / size], number, halt);
        });

        Advance outcome;
        for (std::size_t at = 0; at < islands.size(); ++at) {
            if (std::ranges::all_of(children_of[at], &Offspring::finished)) {
                end_generation(*islands[at], std::move(children_of[at]));
            } else {
                keep_unfinished_best(*islands[at], children_of[at], outcome);
            }
        }
        return outcome;
    }

    [[nodiscard]] Schedule schedule(const Individual& individual) const override {
        const Solution solution = solution_of(individual);
        return earliest_schedule(shop_.instance(), solution.order, solution.machine);
    }

    [[nodiscard]] double diversity(const Island& island) const override {
        return memetic::diversity(island.population, shop_.machine_count());
    }

    [[nodiscard]] int tasks_per_island() const override { return settings_.population; }

private:
    /// Such an island only counts its generations until the others hear of it.
    [[nodiscard]] bool is_solved(const Island& island) const {
        return island.generation >= 0 && island.best.score.value <= context_.lower_bound;
    }

    void end_generation(Island& island, Children children) const {
        ++island.generation;
        // Offspring come first, so that they replace parents of equal score and the search drifts along plateaus.
        std::vector<Individual> candidates;
        for (Offspring& offspring : children) {
            island.evaluations += offspring.evaluations;
            offer_best(island, offspring.individual, offspring.parent_senders);
            candidates.push_back(std::move(offspring.individual));
        }
        if (children.empty()) return;
        std::ranges::move(island.population, std::back_inserter(candidates));
        const Survival rule = survival_rule(shop_, settings_, island.generation, context_.tuning_of(island));
        island.population = survivors(std::move(candidates), rule, shop_.machine_count());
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
        Offspring founder = make_offspring(context_, island, 0, [] { return true; });
        outcome.unfinished_evaluations += founder.evaluations;
        best = std::move(founder.individual);
    }

    Shop shop_;
    SearchSettings settings_;
    OffspringContext context_;
    int threads_;
};

}  // namespace
}  // namespace isleplan::memetic

namespace isleplan {

std::unique_ptr<Search> make_memetic(const Instance& instance, const SearchSettings& settings, Score lower_bound, int threads, std::vector<memetic::Tuning> tunings) {
    return std::make_unique<memetic::Memetic>(instance, settings, lower_bound.value, threads, std::move(tunings));
}

SearchSettings memetic_settings(const Instance& instance, Objective objective) {
    SearchSettings settings;
 settings.objective = objective;
    settings.population = memetic::is_job_shop(instance) || instance.operation_count() > 500 ? 4 : 8;
    settings.crossover_rate = memetic::default_crossover_rate;
    settings.mutation_rate = memetic::default_mutation_rate;
    return settings;
}

Pace memetic_pace(const Instance& instance, Objective /*objective*/) {
    return {.round_generations = 1,
            .migration_interval = 1,
            .migrants = 1,
            .generations = {},
            .stall = memetic::is_job_shop(instance) ? std::clamp(60000 / instance.operation_count(), 3, 400)
                                                    : std::clamp(3000 / instance.operation_count(), 3, 40)};
}

}  // namespace isleplan
