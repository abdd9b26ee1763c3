#include "search/memetic/offspring.hpp"

#include <algorithm>
#include <utility>

#include "search/memetic/anneal/anneal.hpp"
#include "search/memetic/anneal/sequence_anneal.hpp"
#include "search/memetic/founders/founder.hpp"
#include "search/memetic/local_search_settings.hpp"
#include "search/memetic/objective/makespan_costs.hpp"
#include "search/memetic/objective/sum_costs.hpp"
#include "search/memetic/population/breeding.hpp"
#include "search/memetic/population/survival.hpp"
#include "search/memetic/tabu/job_shop/job_tabu.hpp"
#include "search/memetic/tabu/tabu.hpp"

namespace isleplan::memetic {
namespace {

/// A solution, and the islands that sent those of its parents that are migrants.
struct Child {
    Solution solution;
    std::vector<int> parent_senders{};

    void add_parent(const Individual& parent) {
        if (parent.sender != none && std::ranges::count(parent_senders, parent.sender) == 0)
            parent_senders.push_back(parent.sender);
    }
};

/// The work on one offspring of an island's next generation.
class OffspringTask {
public:
    OffspringTask(const OffspringContext& context, const Island& island, int number, const Halt& halt)
        : context_(context),
          problem_(context.problem),
          settings_(context.settings),
          tuning_(context.tuning_of(island)),
          island_(island),
          halt_(halt),
          number_(number),
          generation_(island.generation + 1),
          random_(context.stream(island, number)),
          effort_(context.lower_bound, halt),
          best_value_(island.best.score.value) {}

    /// A founder as it is built, with no local search.
    Offspring found() {
        ScoredSolution built = founder();
        return offspring_of({std::move(built.solution)}, built.score);
    }

    /// One child, improved by local search.
    Offspring breed_child() {
        Child child = generation_ == 0 ? Child{founder().solution} : varied(copy_of_mother());
        if (problem_.minimises_sum() && is_one_sequence(problem_)) return with_sequence_annealed(std::move(child));
        Graph graph(problem_, tuning_);
        graph.load(child.solution);
        problem_.minimises_sum() ? lower_sum(graph) : shorten(graph);
        child.solution = graph.solution();
        return offspring_of(std::move(child),
                            problem_.minimises_sum() ? sum_score(graph) : makespan_score(graph.makespan()));
    }

    /// The best of a line of children in a job shop. Each gets a short tabu search, and becomes the mother of the next
    /// unless it is much worse than its own.
    Offspring breed_line() {
        JobTabuSearch search(*context_.job_shop, problem_.mean_duration(), tuning_, random_, effort_);
        effort_.allow(offspring_steps(problem_, generation_, tuning_));
        const double patience = job_patience(problem_, generation_, tuning_);
        Child mother = generation_ == 0 ? Child{founder().solution} : copy_of_mother();
        Time to_beat = generation_ == 0 ? worst_score.makespan : island_.population[mother_].score.makespan;
        Child best;
        Time best_makespan = worst_score.makespan;
        do {
            Child child = to_beat == worst_score.makespan ? mother : varied(mother);
            const Time makespan = search.improve(child.solution.order, to_beat, patience);
            if (makespan <= best_makespan) {
                best = child;
                best_makespan = makespan;
            }
            const double worsening = tuning_.job_temperature * problem_.mean_duration() * random_.exponential();
            if (static_cast<double>(makespan - to_beat) <= worsening) {
                mother = std::move(child);
                to_beat = makespan;
            }
        } while (effort_.goes_on(best_makespan) && effort_.share_spent() < tuning_.job_last_child_share);
        return offspring_of(std::move(best), makespan_score(best_makespan));
    }

private:
    ScoredSolution founder() {
        ScoredSolution built =
            make_founder(problem_, settings_, number_, context_.lower_bound.makespan, tuning_, random_, halt_);
        best_value_ = built.score.value;
        return built;
    }

    /// Anneals for the least makespan, and then improves that by tabu search.
    void shorten(Graph& graph) {
        const Time best_makespan = generation_ == 0 ? graph.makespan() : island_.best.score.makespan;
        const LocalSearchSettings search = draw_local_search(graph, generation_, best_makespan, tuning_, random_);
        MakespanCosts costs(graph, tuning_, random_, effort_);
        effort_.allow(search.annealing_steps);
        anneal(graph, costs, makespan_ruins(problem_, tuning_), search.cooling, tuning_, random_, effort_);
        effort_.allow(search.tabu_steps);
        tabu_search(graph, search.work_weight, tuning_, random_, effort_);
    }

    /// Anneals for the least sum. Once that is at its bound, only the makespan is left to improve. Then half of the
    /// offspring first shorten it regardless, which is much quicker where the due dates leave room.
    void lower_sum(Graph& graph) {
        const bool is_at_bound = generation_ > 0 && island_.best.score.value <= context_.lower_bound.value;
        if (is_at_bound && number_ % 2 == 1) shorten(graph);
        SumCosts costs(graph, is_at_bound ? tuning_.at_bound_scale : 1,
                       is_at_bound ? tuning_.at_bound_makespan_weight : tuning_.sum_makespan_weight, tuning_, random_,
                       effort_);
        effort_.allow(offspring_steps(problem_, generation_, tuning_));
        anneal(graph, costs, sum_ruins(problem_, tuning_), sum_cooling(), tuning_, random_, effort_);
    }

    Cooling sum_cooling() { return draw_sum_cooling(problem_, best_value_, tuning_, random_); }

    Offspring with_sequence_annealed(Child child) {
        effort_.allow(offspring_steps(problem_, generation_, tuning_));
        const Cooling cooling = sum_cooling();
        const Score score = anneal_sequence(problem_, child.solution.order, cooling, tuning_, random_, effort_);
        return offspring_of(std::move(child), score);
    }

    /// The members take turns as mothers, which keeps the best from taking over. Migrants that do not stay take none.
    Child copy_of_mother() {
        std::vector<std::size_t> mothers;
        for (std::size_t at = 0; at < island_.population.size(); ++at) {
            if (island_.population[at].sender == none || migrants_stay(problem_, tuning_)) mothers.push_back(at);
        }
        mother_ = mothers.empty() ? number_ : mothers[number_ % mothers.size()];
        Child child{solution_of(island_.population[mother_])};
        child.add_parent(island_.population[mother_]);
        return child;
    }

    /// Any member but the mother. Migrants get a set share of the matings, since they bring what the island lacks.
    const Individual& draw_father() {
        const std::size_t members = island_.population.size();
        std::vector<const Individual*> residents;
        std::vector<const Individual*> migrants;
        for (std::size_t ahead = 1; ahead < members; ++ahead) {
            const Individual& member = island_.population[(mother_ + ahead) % members];
            (member.sender == none ? residents : migrants).push_back(&member);
        }
        const bool is_migrant = residents.empty() || (!migrants.empty() && random_.chance(tuning_.migrant_father_rate));
        const std::vector<const Individual*>& fathers = is_migrant ? migrants : residents;
        return *fathers[random_.below(fathers.size())];
    }

    Child varied(Child child) {
        if (island_.population.size() > 1 && random_.chance(settings_.crossover_rate)) {
            const Individual& father = draw_father();
            const double share = fathers_share(problem_, generation_, tuning_);
            child.solution = crossover(problem_, child.solution, solution_of(father), share, random_);
            child.add_parent(father);
        }
        if (!random_.chance(settings_.mutation_rate)) return child;
        if (problem_.is_job_shop() || problem_.minimises_sum()) {
            move_part(problem_, child.solution, random_.chance(tuning_.job_exchange_rate), random_);
        } else {
            scatter_part(problem_, child.solution, random_);
        }
        return child;
    }

    [[nodiscard]] Offspring offspring_of(Child child, Score score) const {
        return {.individual = individual_of(std::move(child.solution), score),
                .evaluations = 1 + effort_.moves(),
                .finished = !effort_.halted() && (generation_ > 0 || !halt_()),
                .parent_senders = std::move(child.parent_senders)};
    }

    const OffspringContext& context_;
    const Problem& problem_;
    const SearchSettings& settings_;
    const Tuning& tuning_;
    const Island& island_;
    const Halt& halt_;
    int number_;
    std::int64_t generation_;
    Random random_;
    Effort effort_;
    Time best_value_;         ///< The island's, or else that of the founder.
    std::size_t mother_ = 0;  ///< Her place in the population.
};

}  // namespace

Offspring make_offspring(const OffspringContext& context, const Island& island, int number, const Halt& halt) {
    OffspringTask task(context, island, number, halt);
    if (context.has_windows()) return task.found();
    return context.problem.is_job_shop() ? task.breed_line() : task.breed_child();
}

}  // namespace isleplan::memetic
