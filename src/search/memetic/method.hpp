// The one place where the search is picked. A method follows from what the presolve has left, and never from the
// budget, so that any run can be extended.
#pragma once

#include <cstdint>

#include "search/memetic/anneal/anneal.hpp"
#include "search/memetic/founders/founder.hpp"
#include "search/memetic/population/survival.hpp"
#include "search/memetic/problem/presolve.hpp"

namespace isleplan::memetic {

/// What improves a child.
enum class Kernel : std::uint8_t {
    graph,     ///< Annealing for the makespan, and then tabu search.
    job_shop,  ///< A series of children, each with the job shop's tabu search.
    windows,   ///< That tabu search in windows of time.
    sum,       ///< Annealing for a weighted sum.
    sequence,  ///< The same for one machine.
    network,   ///< Annealing with workers or components, for either.
};

enum class Mutation : std::uint8_t { scatter_part, move_part };

/// How the steps of an offspring's local search grow. A longer run earns longer searches.
struct Growth {
    double size = 0;
    double steps = 0;
    double doubling = 1;  ///< The generations after which they have doubled.

    [[nodiscard]] double factor(std::int64_t generation) const {
        return 1 + static_cast<double>(generation) / doubling;
    }
    [[nodiscard]] double founder_steps() const;
    [[nodiscard]] double steps_in(std::int64_t generation) const;
};

/// How the graph is searched for the makespan.
struct Shortening {
    double annealing_rate = 0;    ///< The share of the children that are annealed first.
    double least_idle_share = 0;  ///< Tabu search takes the machines to idle at least this much.
    double exchange_rate = 0;     ///< The share of the children that get `exchange_search` in place of both.
};

struct Method {
    Kernel kernel = Kernel::graph;
    /// Where a job shop only stands in for the problem, the graph then gets this share of the steps that it had.
    double polishing_share = 0;
    Growth growth{};
    /// Whether one cooling takes many generations, in each of which the better half of the members go on with it.
    /// Offspring then replace their parents, and only the size is left of `growth`.
    bool carries_cooling = false;
    Annealing annealing{};
    Shortening shortening{};

    Founding founding{};
    double fathers_share = 0;         ///< The share of the parts that a child takes from its father.
    double plant_crossover_rate = 0;  ///< The share of the crossovers that take one of the father's plants instead.
    Mutation mutation = Mutation::scatter_part;
    Spacing spacing{};
    /// Whether migrants become members like any other. If not, they are fathers for one generation.
    bool migrants_stay = false;

    // The defaults of the options.
    int population = 0;
    double crossover_rate = 0;
    double mutation_rate = 0;
    int stall = 0;
};

/// The method for the problem's own objective.
[[nodiscard]] Method choose_method(const Reduction& problem);

/// The method for its makespan, which is all that is left to improve once a sum is at its bound.
[[nodiscard]] Method choose_makespan_method(const Reduction& problem);

}  // namespace isleplan::memetic
