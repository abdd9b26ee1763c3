#include "search/memetic/offspring.hpp"

#include <optional>
#include <utility>

#include "search/memetic/founders/founder.hpp"
#include "search/memetic/local_search.hpp"
#include "search/memetic/mating.hpp"
#include "search/memetic/network/network_search.hpp"
#include "search/memetic/pieces/window_search.hpp"
#include "search/memetic/tabu/job_shop/job_tabu.hpp"

namespace isleplan::memetic {
namespace {

constexpr struct {
    double patience = 4.5;  ///< The turns without a new best that end a job shop's tabu search, for each unit of size.
    double temperature = 0.2;         ///< How much worse a child may be and still carry on a series, in mean durations.
    double last_child_share = 0.95;   ///< No child is begun once this share of the steps is spent.
    double saving_share = 0.03;       ///< A new best gets this share of its steps again, to save moves between plants.
    double least_saving_steps = 2e3;  ///< For each unit of size.
    double last_saving_steps = 1e5;   ///< For each move, at the lower bound.
    double most_saving_steps = 1e8;
} tuning;

/// The work on one offspring of an island's next generation.
class OffspringTask {
public:
    OffspringTask(const OffspringContext& context, const Island& island, int number, const Halt& halt)
        : context_(context),
          problem_(context.problem),
          island_(island),
          halt_(halt),
          number_(number),
          generation_(island.generation + 1),
          random_(stream(number)),
          effort_(context.lower_bound, halt),
          best_(island.best.score) {}

    Offspring run(int threads) && {
        std::optional<Child> child = generation_ == 0 ? found() : breed(threads);
        if (!child) return {};
        if (child->score <= best_) save_plant_moves(*child);
        return {.individual = individual_of(problem_, {std::move(child->solution), child->score}),
                .evaluations = 1 + effort_.moves() + window_moves_,
                .finished = !halt_(),
                .parent_senders = std::move(child->parent_senders)};
    }

private:
    [[nodiscard]] Random stream(int number) const {
        return {context_.settings.seed, static_cast<std::uint64_t>(island_.index),
                static_cast<std::uint64_t>(generation_), static_cast<std::uint64_t>(number)};
    }

    LocalSearch local_search() { return {problem_, *method_, random_, effort_, best_.makespan}; }
    network::NetworkSearch network_search() { return {*context_.rules, *method_, random_, effort_, best_}; }

    /// Behind a sum that is at its bound, due dates act as deliveries. Those can hold the search for the makespan up,
    /// so every second offspring then anneals the sum instead.
    void choose_method(Score to_beat) {
        method_ = &context_.method(to_beat);
        is_at_bound_ = method_ == &context_.for_makespan;
        if (is_at_bound_) deliveries_ = deliveries_within(problem_, to_beat.makespan);
        if (!deliveries_.empty() && method_->kernel != Kernel::windows && (number_ + generation_) % 2 == 1) {
            method_ = &context_.for_objective;
        }
    }

    /// A plan that is under way may score badly after a breakdown, and yet be a few moves from a good one.
    std::optional<ScoredSolution> build_founder() {
        Founding founding = context_.for_makespan.founding;
        const std::optional<Schedule>& start_from = context_.settings.start_from;
        if (start_from && (problem_.has(Feature::facts) || problem_.reduction().counts_changes))
            return scored(problem_, solution_of(problem_, *start_from));
        if (context_.rules) return network_search().founder(number_ == 0, start_from, halt_);
        founding.draws_by_due = context_.for_objective.founding.draws_by_due;
        return number_ == 0 ? first_founder(problem_, founding, start_from, random_, halt_)
                            : random_founder(problem_, founding, context_.lower_bound.makespan, random_, halt_);
    }

    /// Windows need all threads, and so begin only with the next generation.
    std::optional<Child> found() {
        std::optional<ScoredSolution> built = build_founder();
        if (!built) return std::nullopt;
        Child founder{std::move(*built)};
        best_ = founder.score;
        choose_method(best_);
        if (halt_() || method_->kernel == Kernel::windows) return founder;
        // A kernel that does not see the whole score may lose what the founder had.
        Child child = improved(founder, 1);
        return child.score <= founder.score ? child : founder;
    }

    /// The method follows the mother, who may be far behind the island's best. A series of children does its own
    /// crossover and mutation.
    Child breed(int threads) {
        mating_.emplace(problem_, context_.settings, island_, mothers(), number_, random_);
        if (context_.has_windows(island_)) {
            choose_method(best_);
            return improved(mating_->best_spliced(halt_), threads);
        }
        Child child = mating_->copy_of_mother();
        choose_method(child.score);
        if (context_.carries_cooling(island_)) {
            child = mating_->carried_on(std::move(child), *method_, segment(), halt_);
        } else if (method_->kernel != Kernel::job_shop) {
            child = mating_->varied(std::move(child), *method_);
        }
        return improved(std::move(child), threads);
    }

    [[nodiscard]] Mothers mothers() const {
        if (context_.carries_cooling(island_)) return Mothers::better_half;
        return context_.for_objective.migrants_stay ? Mothers::members : Mothers::residents;
    }

    [[nodiscard]] Segment segment() const {
        return context_.carries_cooling(island_) ? context_.next_segment(island_)
                                                 : Segment{method_->growth.steps_in(generation_)};
    }

    Child improved(Child child, int threads) {
        const LocalSearch search = local_search();
        const double steps = segment().steps;
        ScoredSolution& result = child;
        switch (method_->kernel) {
            case Kernel::graph:
                result = search.shorten(child.solution, deliveries_, steps);
                break;
            case Kernel::job_shop:
                child = best_of_series(std::move(child), steps);
                result = finished(std::move(child.solution), steps);
                break;
            case Kernel::windows:
                result = searched_in_windows(std::move(child.solution), threads);
                break;
            case Kernel::sum:
                result = is_at_bound_ ? search.shorten_at_bound(child.solution, steps)
                                      : search.lower_sum(child.solution, best_.value, segment());
                break;
            case Kernel::sequence:
                result = search.lower_sum_of_sequence(std::move(child.solution), best_.value, steps);
                break;
            case Kernel::network:
                result = method_ == &context_.for_objective && problem_.has(Feature::weighted_sum)
                             ? network_search().lower_sum(std::move(child.solution), segment())
                             : network_search().shorten(std::move(child.solution), segment());
                break;
        }
        return child;
    }

    /// One that meets the lower bound ends the run, and so gets more steps.
    void save_plant_moves(ScoredSolution& child) {
        const int moves = problem_.has(Feature::plant_choice) ? plant_moves(problem_, child.solution) : 0;
        if (moves == 0 || halt_()) return;
        const double least = child.score <= context_.lower_bound ? tuning.last_saving_steps * moves
                                                                 : tuning.least_saving_steps * method_->growth.size;
        const double steps = std::max(tuning.saving_share * segment().steps, std::min(least, tuning.most_saving_steps));
        child = context_.rules ? network_search().save_plant_moves(child, steps)
                               : local_search().save_plant_moves(child, steps);
    }

    /// Each child of a series gets a short tabu search, and becomes the mother of the next unless it is much worse than
    /// its own.
    Child best_of_series(Child mother, double steps) {
        effort_.allow(steps);
        const double patience = tuning.patience * method_->growth.size * method_->growth.factor(generation_);
        Time to_beat = mating_ ? mother.score.makespan : worst_score.makespan;
        Child best;
        do {
            Child child = mating_ ? mating_->varied(mother, *method_) : mother;
            JobTabuSearch search(job_shop_of(problem_, child.solution, deliveries_), problem_.mean_duration(), random_,
                                 effort_);
            child.score.makespan = search.improve(child.solution.order, to_beat, patience);
            if (child.score.makespan <= best.score.makespan) best = child;
            const double worsening = tuning.temperature * problem_.mean_duration() * random_.exponential();
            if (static_cast<double>(child.score.makespan - to_beat) <= worsening) {
                to_beat = child.score.makespan;
                mother = std::move(child);
            }
        } while (effort_.goes_on(best.score.makespan) && effort_.share_spent() < tuning.last_child_share);
        return best;
    }

    ScoredSolution searched_in_windows(Solution solution, int threads) {
        const WindowEffort spent = search_windows(
            job_shop_of(problem_, solution, deliveries_), problem_.mean_duration(), solution.order,
            method_->growth.factor(island_.generation), [&](int number) { return stream(1 + number); }, threads, halt_);
        window_moves_ = spent.moves;
        return finished(std::move(solution), static_cast<double>(spent.steps));
    }

    /// The true score of a solution on whose job shop `steps` were spent.
    ScoredSolution finished(Solution solution, double steps) {
        if (method_->polishing_share == 0 || halt_()) return scored(problem_, std::move(solution));
        return local_search().polish(solution, deliveries_, method_->polishing_share * steps);
    }

    const OffspringContext& context_;
    const Problem& problem_;
    const Island& island_;
    const Halt& halt_;
    int number_;
    std::int64_t generation_;
    Random random_;
    Effort effort_;
    std::int64_t window_moves_ = 0;
    Score best_;  ///< The island's, or else that of the founder.
    const Method* method_ = &context_.for_objective;
    bool is_at_bound_ = false;
    Deliveries deliveries_;
    std::optional<Mating> mating_;  ///< A founder has none.
};

}  // namespace

Offspring make_offspring(const OffspringContext& context, const Island& island, int number, int threads,
                         const Halt& halt) {
    return OffspringTask(context, island, number, halt).run(threads);
}

}  // namespace isleplan::memetic
