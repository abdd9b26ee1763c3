#include "search/memetic/offspring.hpp"

#include <algorithm>
#include <utility>

#include "search/memetic/anneal/anneal.hpp"
#include "search/memetic/job_shop/job_tabu.hpp"
#include "search/memetic/local_search_settings.hpp"
#include "search/memetic/population/breeding.hpp"
#include "search/memetic/population/survival.hpp"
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
class Breeder {
public:
    Breeder(const OffspringContext& context, const Island& island, int number, const Halt& halt)
        : shop_(context.shop),
          settings_(context.settings),
          tuning_(context.tuning_of(island)),
          island_(island),
          number_(number),
          generation_(island.generation + 1),
          random_{settings_.seed, static_cast<std::uint64_t>(island.index), static_cast<std::uint64_t>(generation_),
                  static_cast<std::uint64_t>(number)},
          effort_(context.lower_bound, halt) {}

    /// One child, annealed and then improved by tabu search.
    Offspring breed_child() {
        Child child = generation_ == 0 ? founder() : varied(copy_of_mother());
        Graph graph(shop_, tuning_);
        graph.load(child.solution);
        const Time best_makespan = generation_ == 0 ? graph.makespan() : island_.best.score.makespan;
        const LocalSearchSettings search = draw_local_search(graph, generation_, best_makespan, tuning_, random_);
        effort_.allow(search.annealing_steps);
        anneal(graph, search.cooling, tuning_, random_, effort_);
        effort_.allow(search.tabu_steps);
        tabu_search(graph, search.work_weight, tuning_, random_, effort_);
        child.solution = graph.solution();
        return offspring_of(std::move(child), graph.makespan());
    }

    /// The best of a line of children in a job shop. Each gets a short tabu search, and becomes the mother of the next
    /// unless it is much worse than its own.
    Offspring breed_line() {
        JobTabuSearch search(shop_, tuning_, random_, effort_);
        effort_.allow(offspring_steps(shop_, generation_, tuning_));
        const double patience = job_patience(shop_, generation_, tuning_);
        Child mother = generation_ == 0 ? founder() : copy_of_mother();
        Time to_beat = generation_ == 0 ? worst_score.makespan : island_.population[mother_].score.makespan;
        Child best;
        Time best_makespan = worst_score.makespan;
        do {
            Child child = to_beat == worst_score.makespan ? mother : varied(mother);
            const Time makespan = search.improve(child.solution, to_beat, patience);
            if (makespan <= best_makespan) {
                best = child;
                best_makespan = makespan;
            }
            const double worsening = tuning_.job_temperature * shop_.mean_duration() * random_.exponential();
            if (static_cast<double>(makespan - to_beat) <= worsening) {
                mother = std::move(child);
                to_beat = makespan;
            }
        } while (effort_.goes_on(best_makespan) && effort_.share_spent() < tuning_.job_last_child_share);
        return offspring_of(std::move(best), best_makespan);
    }

private:
    Child founder() {
        if (number_ == 0 && settings_.start_from) return {solution_of(*settings_.start_from)};
        return {random_solution(shop_, tuning_, random_)};
    }

    /// The members take turns as mothers, which keeps the best from taking over. Migrants that do not stay take none.
    Child copy_of_mother() {
        std::vector<std::size_t> mothers;
        for (std::size_t at = 0; at < island_.population.size(); ++at) {
            if (island_.population[at].sender == none || migrants_stay(shop_, tuning_)) mothers.push_back(at);
        }
        mother_ = mothers.empty() ? number_ : mothers[number_ % mothers.size()];
        Child child{solution_of(island_.population[mother_])};
        child.add_parent(island_.population[mother_]);
        return child;
    }

    Child varied(Child child) {
        const std::size_t members = island_.population.size();
        if (members > 1 && random_.chance(settings_.crossover_rate)) {
            const Individual& father = island_.population[(mother_ + 1 + random_.below(members - 1)) % members];
            const double share = shop_.is_job_shop() ? tuning_.job_fathers_share : tuning_.fathers_share;
            child.solution = crossover(shop_, child.solution, solution_of(father), share, random_);
            child.add_parent(father);
        }
        if (!random_.chance(settings_.mutation_rate)) return child;
        if (shop_.is_job_shop()) {
            move_part(shop_, child.solution, random_.chance(tuning_.job_exchange_rate), random_);
        } else {
            scatter_part(shop_, child.solution, random_);
        }
        return child;
    }

    [[nodiscard]] Offspring offspring_of(Child child, Time makespan) const {
        return {.individual = individual_of(std::move(child.solution), makespan_score(makespan)),
                .evaluations = 1 + effort_.moves(),
                .finished = !effort_.halted(),
                .parent_senders = std::move(child.parent_senders)};
    }

    const Shop& shop_;
    const SearchSettings& settings_;
    const Tuning& tuning_;
    const Island& island_;
    int number_;
    std::int64_t generation_;
    Random random_;
    Effort effort_;
    std::size_t mother_ = 0;  ///< Her place in the population.
};

}  // namespace

Offspring make_offspring(const OffspringContext& context, const Island& island, int number, const Halt& halt) {
    Breeder breeder(context, island, number, halt);
    return context.shop.is_job_shop() ? breeder.breed_line() : breeder.breed_child();
}

}  // namespace isleplan::memetic
