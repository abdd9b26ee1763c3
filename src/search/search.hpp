#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>

#include "isleplan/model/schedule.hpp"
#include "search/island.hpp"
#include "search/settings.hpp"

namespace isleplan {

/// Says whether the clock or a signal calls for a stop, and stays true once it has. Every thread of a search calls it,
/// about once in a millisecond of work, so it must be cheap and safe for threads.
using Halt = std::function<bool()>;

/// How a call of Search::advance ended.
struct Advance {
    bool halted = false;
    /// The best that a halted generation had found, if any. It may be reported, but must never feed an island. A call
    /// that leaves an island without founders always gives one, so that even the shortest run has a schedule.
    std::optional<Individual> unfinished_best;
    /// The evaluations that went into halted generations, and so are in no island's count.
    std::int64_t unfinished_evaluations = 0;
};

/// One algorithm on one instance. It keeps tables and scratch space, but nothing that a result depends on: that is all
/// in the Island. Call it from one thread; it runs its own OpenMP team.
class Search {
public:
    virtual ~Search() = default;

    /// Takes each island to its next generation, the founders being the first, and adds to its evaluations and its
    /// best. The islands may be at different generations. When halted, each has either advanced or is untouched.
    virtual Advance advance(std::span<Island* const> islands, const Halt& halt) = 0;

    /// The schedule that an individual of this search stands for.
    [[nodiscard]] virtual Schedule schedule(const Individual& individual) const = 0;

    /// Returns a number from 0, for a population of copies, to 1. It costs about a pass over the population.
    [[nodiscard]] virtual double diversity(const Island& island) const = 0;

    /// How many threads one island can keep busy.
    [[nodiscard]] virtual int tasks_per_island() const = 0;

    /// Whether a rank's threads all work on one island at a time, so that more islands keep no more of them busy.
    [[nodiscard]] virtual bool takes_islands_in_turn() const { return false; }
};

/// `instance` must outlive the search. No score is below `lower_bound`, so work on an individual may end when
/// it is reached.
[[nodiscard]] std::unique_ptr<Search> make_search(const Instance& instance, const SearchSettings& settings,
                                                  Score lower_bound, int threads);

/// An estimate of the memory that a search takes beside its populations.
struct SearchBytes {
    double tables = 0;
    double each_thread = 0;
};

[[nodiscard]] SearchBytes search_bytes(Algorithm algorithm, const Instance& instance);

/// The vector instruction set that the kernels use on this machine, such as "AVX2".
[[nodiscard]] std::string vector_target();

}  // namespace isleplan
