#include "search/memetic/memetic.hpp"

#include <algorithm>
#include <utility>

#include "search/memetic/local_search_settings.hpp"
#include "search/memetic/offspring.hpp"
#include "search/memetic/population/survival.hpp"
#include "search/memetic/problem/solution.hpp"
#include "search/memetic/window_search.hpp"
#include "search/parallel_for.hpp"

namespace isleplan::memetic {
namespace {

/// An island's offspring by number. One that a halt kept from being bred has no evaluations.
using Children = std::vector<Offspring>;

class Memetic final : public Search {
public:
    Memetic(const Instance& instance, SearchSettings settings, Score lower_bound, int threads,
            std::vector<Tuning> tunings)
        : problem_(instance, settings.objective),
          settings_(std::move(settings)),
          context_{problem_, settings_, lower_bound, std::move(tunings), {}},
          threads_(threads) {
        if (problem_.is_job_shop()) context_.job_shop = job_shop_of(problem_);
    }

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
        const Solution solution = solution_of(individual);
        return earliest_schedule(problem_.instance(), solution.order, solution.machine);
    }

    [[nodiscard]] double diversity(const Island& island) const override {
        return memetic::diversity(island.population, problem_.machine_count());
    }

    [[nodiscard]] int tasks_per_island() const override {
        return context_.has_windows() ? context_.tunings.front().most_windows : settings_.population;
    }

    [[nodiscard]] bool takes_islands_in_turn() const override { return context_.has_windows(); }

private:
    /// Such an island only counts its generations until the others hear of it.
    [[nodiscard]] bool is_solved(const Island& island) const {
        return island.generation >= 0 && island.best.score <= context_.lower_bound;
    }

    /// The threads share the windows of one island at a time, or else the offspring of all.
    std::vector<Children> breed(std::span<Island* const> islands, const Halt& halt) const {
        std::vector<Children> children_of(islands.size());
        std::vector<std::pair<std::size_t, int>> tasks;
        for (std::size_t at = 0; at < islands.size(); ++at) {
            if (is_solved(*islands[at])) continue;
            if (context_.has_windows() && islands[at]->generation >= 0) {
                children_of[at].push_back(halt() ? Offspring{}
                                                 : search_windows(context_, *islands[at], threads_, halt));
                continue;
            }
            children_of[at].resize(settings_.population);
            for (int number = 0; number < settings_.population; ++number) tasks.emplace_back(at, number);
        }
        parallel_for(tasks.size(), threads_, halt, [&](std::size_t task) {
            const auto [at, number] = tasks[task];
            children_of[at][number] = make_offspring(context_, *islands[at], number, halt);
        });
        return children_of;
    }

    /// Returns false after a halt, and has then changed nothing.
    bool end_generation(Island& island, Children& children, const Halt& halt) const {
        // Offspring come first, so that they replace parents of equal score and the search drifts along plateaus.
        std::vector<Individual*> candidates;
        for (Offspring& offspring : children) candidates.push_back(&offspring.individual);
        for (Individual& member : island.population) candidates.push_back(&member);
        if (!children.empty()) {
            const Survival rule = survival_rule(problem_, settings_, island.generation + 1, context_.tuning_of(island));
            const auto places = survivors(candidates, rule, problem_.machine_count(), halt);
            if (!places) return false;
            for (const Offspring& offspring : children) {
                island.evaluations += offspring.evaluations;
                offer_best(island, offspring.individual, offspring.parent_senders);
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
        Offspring founder = make_offspring(context_, island, 0, [] { return true; });
        outcome.unfinished_evaluations += founder.evaluations;
        best = std::move(founder.individual);
    }

    Problem problem_;
    SearchSettings settings_;
    OffspringContext context_;
    int threads_;
};

}  // namespace
}  // namespace isleplan::memetic

namespace isleplan {

std::unique_ptr<Search> make_memetic(const Instance& instance, const SearchSettings& settings, Score lower_bound,
                                     int threads, std::vector<memetic::Tuning> tunings) {
    return std::make_unique<memetic::Memetic>(instance, settings, lower_bound, threads, std::move(tunings));
}

}  // namespace isleplan
