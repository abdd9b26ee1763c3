#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "search/memetic/graph/longest_paths.hpp"
#include "search/memetic/problem/problem.hpp"
#include "search/memetic/problem/solution.hpp"
#include "search/memetic/tuning.hpp"

namespace isleplan::memetic {

/// A place for an operation: a machine, and whom it follows there and in its route (`none` for nobody).
struct Place {
    const Mode* mode = nullptr;
    std::array<OperationId, 2> after{none, none};

    bool operator==(const Place&) const = default;
};

/// A solution as a graph. An arc joins two neighbours in a line, and its length is the least time from the one's start
/// to the other's. Arcs from and to `none` stand for time 0 and the makespan, so that is the length of the longest
/// path.
///
/// Operations can be taken out and put back elsewhere. Heads, tails and the makespan are stale from then until
/// `refresh`, which passes only over what may have changed.
class Graph {
public:
    Graph(const Problem& problem, const Tuning& tuning);

    void load(const Solution& solution);
    /// Returns the operations in the order of their starts. Those that are out count as skipped.
    [[nodiscard]] Solution solution() const;
    /// Like `solution`, but in some topological order that also holds `none` and the operations that are out. `load`
    /// takes it.
    [[nodiscard]] const Solution& unsorted_solution() const { return solution_; }

    /// Takes `operation` out and returns where it stood.
    Place remove(OperationId operation);
    /// Puts an operation that is out into `place`, which must make no cycle.
    void insert(const Place& place);
    void refresh();

    [[nodiscard]] const Problem& problem() const { return *problem_; }
    [[nodiscard]] Time makespan() const { return makespan_; }
    /// The durations and setups on all machines.
    [[nodiscard]] Time work() const { return work_; }
    /// The durations and setups on `machine`, on top of the time when it becomes available.
    [[nodiscard]] Time load(MachineId machine) const { return load_[machine]; }
    /// The steps that refreshing and inserting have cost since the last call, for the caller to charge to its `Effort`.
    [[nodiscard]] std::int64_t take_steps() { return std::exchange(steps_, 0); }

    /// The earliest start.
    [[nodiscard]] Time head(OperationId operation) const { return head_[operation]; }
    /// The longest path from the start of `operation` to the makespan.
    [[nodiscard]] Time tail(OperationId operation) const { return tail_[operation]; }
    [[nodiscard]] Time end(OperationId operation) const { return head_[operation] + mode(operation).duration; }

    /// The machine of `operation`, or `none` while it is out.
    [[nodiscard]] MachineId machine(OperationId operation) const { return solution_.machine[operation]; }
    [[nodiscard]] bool holds(OperationId operation) const { return operation != none && machine(operation) != none; }
    [[nodiscard]] const Mode& mode(OperationId operation) const { return *node_[operation].mode; }
    [[nodiscard]] Time setup(OperationId operation) const { return node_[operation].setup; }
    /// When the loads arrive, counted from the start of the route's previous operation, or from time 0 for the first.
    [[nodiscard]] Lags arrival(OperationId operation) const { return node_[operation].arrival; }

    [[nodiscard]] OperationId previous(Axis axis, OperationId operation) const {
        return head_.arcs(operation).other[axis];
    }
    [[nodiscard]] OperationId next(Axis axis, OperationId operation) const { return tail_.arcs(operation).other[axis]; }
    /// A line is a machine's sequence or a part's route, and `line` is the number of that machine or part.
    [[nodiscard]] OperationId first(Axis axis, int line) const { return first_[axis][line]; }
    [[nodiscard]] OperationId last(Axis axis, int line) const { return last_[axis][line]; }
    [[nodiscard]] OperationId follower(Axis axis, int line, OperationId operation) const {
        return operation == none ? first(axis, line) : next(axis, operation);
    }

    /// The earliest start if only the previous operation on `axis` held it back.
    [[nodiscard]] Time head_via(Axis axis, OperationId operation) const { return head_.via(axis, operation); }
    [[nodiscard]] Time tail_via(Axis axis, OperationId operation) const { return tail_.via(axis, operation); }

    /// False only if no path leads from `from` to `to`, and they differ. Either may be `none`, which is on no path.
    [[nodiscard]] bool may_reach(OperationId from, OperationId to) const {
        if (static_cast<unsigned>(rank_[from]) >= static_cast<unsigned>(rank_[to] + 1)) return false;
        return from == to || (head_[from] + tail_.arcs(from).shortest() <= head_[to] &&
                              tail_[to] + head_.arcs(to).shortest() <= tail_[from]);
    }

    // These give the lengths that arcs would have, for scoring a move without making it.
    [[nodiscard]] Time setup_after(OperationId before, const Mode& next) const {
        return before == none ? problem_->first_setup(next) : memetic::setup_between(mode(before), next);
    }
    [[nodiscard]] Time setup_between(OperationId before, OperationId next) const {
        return next == none ? 0 : setup_after(before, mode(next));
    }
    /// By how much the setups on its machine would fall if `operation` left.
    [[nodiscard]] Time setups_saved_without(OperationId operation) const {
        const OperationId after = next(on_machine, operation);
        return setup(operation) + setup(after) - setup_between(previous(on_machine, operation), after);
    }
    [[nodiscard]] Lags arrival_after(OperationId before, const Mode& next) const {
        if (before != none) return problem_->lags(mode(before), next);
        return {problem_->release(next.operation), problem_->release(next.operation)};
    }
    [[nodiscard]] Time machine_arc(OperationId before, const Mode& next, Time setup) const {
        return (before == none ? problem_->available_from(next.machine) : mode(before).duration) + setup;
    }
    [[nodiscard]] Time route_arc(Lags arrival, Time setup) const {
        return std::max(arrival.first_load + problem_->attached(setup), arrival.never_dry);
    }

private:
    struct Node {
        const Mode* mode = nullptr;
        Time setup = 0;
        Lags arrival;
    };

    void try_ripples();
    void sweep();
    void join(Axis axis, int line, OperationId before, OperationId after);
    void set_arc(Axis axis, OperationId from, OperationId to, Time length);
    void add_load(MachineId machine, Time time);
    void link(const Place& place);
    void rank_between(OperationId operation, std::array<OperationId, 2> before, std::array<OperationId, 2> after);
    int defer_descendants(std::array<OperationId, 2> roots, int low, int high);
    void shift(OperationId operation, int rank);

    const Problem* problem_;
    int most_ripple_visits_;
    int longest_ripple_pause_;
    int vacancy_interval_;
    LongestPaths head_, tail_;
    ByOperation<Node> node_;
    std::array<std::vector<OperationId>, 2> first_, last_;
    std::vector<Time> load_;

    /// Its order is topological. An operation that is out keeps a place there, without arcs. In a large shop some
    /// places are vacant and hold `none`, so that an operation can move far without shifting all that lie between.
    Solution solution_;
    ByOperation<int> rank_;  ///< The place in that order; -1 for `none`.
    ByOperation<std::uint8_t> is_deferred_;
    std::vector<OperationId> deferred_;

    int ripple_pause_ = 0;  ///< How many refreshes go without ripples after they have failed.
    int ripple_pause_left_ = 0;

    Time makespan_ = 0;
    Time work_ = 0;
    std::int64_t steps_ = 0;
};

}  // namespace isleplan::memetic
