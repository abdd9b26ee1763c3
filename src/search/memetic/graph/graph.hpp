#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "search/memetic/graph/longest_paths.hpp"
#include "search/memetic/graph/rank_queue.hpp"
#include "search/memetic/problem/deliveries.hpp"
#include "search/memetic/problem/solution.hpp"

namespace isleplan::memetic {

/// A place for an operation: a machine, and whom it follows there and in its route (`none` for nobody).
struct Place {
    const Mode* mode = nullptr;
    std::array<OperationId, 2> after{none, none};

    bool operator==(const Place&) const = default;
};

/// What a graph keeps track of, beside its heads.
struct GraphOptions {
    bool has_tails = true;    ///< The sums need none, and re-timing then takes half as long.
    Deliveries deliveries{};  ///< The makespan and the tails include them.
    Time move_work = 0;       ///< A move between plants counts as this much work.
};

/// A solution as a graph. An arc joins two neighbours in a line, and its length is the least time from the one's start
/// to the other's. Arcs from and to `none` stand for time 0 and the makespan, so that is the length of the longest
/// path.
///
/// Operations can be taken out and put back elsewhere. Heads, tails and the makespan are stale from then until
/// `refresh`, which passes only over what may have changed.
///
/// Where the timing varies, heads, tails, ends and loads count the open time of their own machine, and only moments,
/// such as the makespan, compare between machines. A tail is then the open time from the latest start to a target that
/// follows the makespan.
class Graph {
public:
    /// What does not fit before a fixed start in `solution` is moved behind it.
    Graph(const Problem& problem, const Solution& solution, GraphOptions options = {});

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

    /// Begins changes that may be given up. `reject_trial` restores the times without re-timing anything, once every
    /// operation is back in its place.
    void begin_trial();
    void accept_trial();
    void reject_trial();
    /// Within a trial, the operations whose heads the last refresh changed, or nothing if any may have.
    [[nodiscard]] std::optional<std::span<const Retimed>> retimed() const;

    [[nodiscard]] const Problem& problem() const { return *problem_; }
    [[nodiscard]] const Timing& timing() const { return problem_->timing(); }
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

    /// The moments of its start, and of the end of its wait.
    [[nodiscard]] Time start(OperationId operation) const {
        return timing().start_moment(machine(operation), head_[operation]);
    }
    [[nodiscard]] Time finish(OperationId operation) const {
        return timing().end_moment(mode(operation), head_[operation]) + mode(operation).wait;
    }
    [[nodiscard]] Time open_time(MachineId machine, Time moment) const { return timing().open_time(machine, moment); }
    /// By how much `operation` could be delayed and still finish by `moment`.
    [[nodiscard]] Time slack(OperationId operation, Time moment) const {
        return open_time(machine(operation), moment - mode(operation).wait) - end(operation);
    }
    /// For how long the mean machine is open until the makespan.
    [[nodiscard]] Time mean_open_time() const {
        if (mean_open_time_.first != makespan_) mean_open_time_ = {makespan_, timing().mean_open_time(makespan_)};
        return mean_open_time_.second;
    }

    /// A change may push an operation past its fixed start, and the graph is then no schedule.
    [[nodiscard]] bool keeps_fixed_starts() const { return !varying_ || varying_->missed_starts == 0; }
    [[nodiscard]] OperationId any_that_misses_its_start() const;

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

    /// The first operation on `machine` that ends at that open time or later, or `none`. It takes about constant time.
    [[nodiscard]] OperationId first_ending_from(MachineId machine, Time time) const;
    /// Calls `visit(last, length)` for each line that a longest path may end with.
    void for_each_exit(auto visit) const {
        if (varying_) return for_each_varying_exit(visit);
        for (const OperationId last : last_[on_machine]) visit(last, head_[last] + tail_.arcs(last).length[on_machine]);
        for (const PartId part : delivered_) {
            const OperationId last = last_[in_route][part];
            visit(last, head_[last] + tail_.arcs(last).length[in_route]);
        }
    }

    /// The earliest start if only the previous operation on `axis` held it back.
    [[nodiscard]] Time head_via(Axis axis, OperationId operation) const { return head_.via(axis, operation); }
    [[nodiscard]] Time tail_via(Axis axis, OperationId operation) const { return tail_.via(axis, operation); }

    /// False only if no path leads from `from` to `to`, and they differ. Either may be `none`, which is on no path.
    [[nodiscard]] bool may_reach(OperationId from, OperationId to) const {
        if (static_cast<unsigned>(rank_[from]) >= static_cast<unsigned>(rank_[to] + 1)) return false;
        if (varying_) return from == to || may_reach_in_time(from, to);
        return from == to || (head_[from] + tail_.arcs(from).shortest() <= head_[to] &&
                              (!options_.has_tails || tail_[to] + head_.arcs(to).shortest() <= tail_[from]));
    }

    // These give the lengths that arcs would have, for scoring a move without making it.
    [[nodiscard]] Time setup_after(OperationId before, const Mode& next) const {
        return timing().setup(node_[before].mode, next);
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
        if (!varying_ || before == none) return timing().arrival(node_[before].mode, next);
        return timing().arrival(mode(before), head_[before], next).from(-head_[before]);
    }
    /// The tail that `mode` would get from its route alone, ahead of `after`. It is only for a timing that varies.
    [[nodiscard]] Time tail_along_route(const Mode& mode, OperationId after) const;
    [[nodiscard]] bool has_tails() const { return options_.has_tails; }
    [[nodiscard]] Time machine_arc(OperationId before, const Mode& next, Time setup) const {
        return timing().free(node_[before].mode, next.machine) + setup;
    }
    [[nodiscard]] Time route_arc(Lags arrival, Time setup) const { return timing().start(setup, arrival); }
    /// The work that the moves between plants add when `mode` comes between two neighbours in a route.
    [[nodiscard]] Time detour_work(OperationId before, const Mode& mode, OperationId after) const {
        if (options_.move_work == 0) return 0;
        const auto moves = [&](const Mode* from, const Mode* to) {
            return from != nullptr && to != nullptr && timing().plant(from->machine) != timing().plant(to->machine) ? 1
                                                                                                                    : 0;
        };
        const Mode* const from = node_[before].mode;
        const Mode* const to = node_[after].mode;
        return options_.move_work * (moves(from, &mode) + moves(&mode, to) - moves(from, to));
    }
    /// The arc from the last operation of a route to the makespan.
    [[nodiscard]] Time delivery_arc(const Mode& last) const {
        return last.duration + last.wait +
               (options_.deliveries.empty() ? 0 : options_.deliveries[problem_->part(last.operation)]);
    }

private:
    struct Node {
        const Mode* mode = nullptr;
        Time setup = 0;
        Lags arrival;
    };

    /// The lengths that the two arcs of an operation's route have at present.
    struct RouteArcs {
        Lags arrival;
        Time onward = 0;
    };

    /// What the graph keeps where the timing varies.
    struct Varying {
        ByOperation<RouteArcs> arcs;
        ByOperation<std::uint8_t> is_stale;
        std::vector<Time> open_target;  ///< By machine.
        Time target = -forever;
        RankQueue queue{};
        std::vector<std::pair<OperationId, RouteArcs>> log{};  ///< What the present trial has overwritten.
        int missed_starts = 0;
        int missed_before_trial = 0;
    };

    void for_each_varying_exit(auto visit) const {
        for (const OperationId last : last_[on_machine]) {
            if (last != none) visit(last, timing().end_moment(mode(last), head_[last]));
        }
        for (const PartId part : delivered_) {
            const OperationId last = last_[in_route][part];
            if (last != none) visit(last, finish(last) + (options_.deliveries.empty() ? 0 : options_.deliveries[part]));
        }
    }
    [[nodiscard]] bool may_reach_in_time(OperationId from, OperationId to) const;
    void refresh_varying();
    void restore_varying();
    void retime_heads();
    void retime_tails();
    void time_arrival(OperationId operation);
    void time_departure(OperationId operation);
    RouteArcs& arcs_to_change(OperationId operation);
    void apply_arcs(OperationId operation);
    void aim_tails();
    [[nodiscard]] bool is_off_target() const;

    void measure_makespan();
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
    GraphOptions options_;
    std::vector<PartId> delivered_;  ///< The parts that have a delivery or a wait.
    std::optional<Varying> varying_;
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

    /// For each machine and each span of time, the operation that `first_ending_from` last found there.
    mutable std::vector<OperationId> hints_;
    int hints_per_machine_;
    int hint_shift_ = 0;  ///< A span lasts 2 to this power.

    std::optional<std::size_t> retimed_from_;  ///< Where the last refresh began in the log, unless it swept.
    Time makespan_ = 0;
    Time makespan_before_trial_ = 0;
    mutable std::pair<Time, Time> mean_open_time_{none, 0};  ///< The makespan that it was last asked for, and it.
    Time work_ = 0;
    mutable std::int64_t steps_ = 0;
};

}  // namespace isleplan::memetic
