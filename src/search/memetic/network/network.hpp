#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "search/memetic/graph/longest_paths.hpp"
#include "search/memetic/graph/rank_queue.hpp"
#include "search/memetic/network/journal.hpp"
#include "search/memetic/network/rules.hpp"
#include "search/memetic/problem/solution.hpp"

namespace isleplan::memetic::network {

using Deadline = Rules::Deadline;

/// A place for an operation: a mode, a worker of its pool, and whom it follows in each line (`none` for nobody).
struct Place {
    const StaffedMode* mode = nullptr;
    WorkerId worker = none;
    std::array<OperationId, 3> after{none, none, none};

    bool operator==(const Place&) const = default;
};

struct NetworkOptions {
    bool has_deadlines = true;     ///< The sums need none, and re-timing then takes half as long.
    bool keeps_due_dates = false;  ///< Whether the deadlines also keep each part from costing more than at first.
    Time move_work = 0;            ///< A move between plants counts as this much work.
};

/// A solution with workers or components, as an activity network. An operation stands in up to three lines, and also
/// follows the last operation of each of its components.
///
/// One that is taken off its machine is *unassigned*: it stays in its route with its least duration, so that urgency
/// still reaches what comes before it. Times and deadlines are stale from a change until they are refreshed, which
/// passes only over what may have changed. A *deadline* is the latest start that lets all be finished by a target.
class Network {
public:
    /// The order of `solution` must respect the components, and keep every fixed start.
    Network(const Rules& rules, const Solution& solution, NetworkOptions options = {});

    void load(const Solution& solution);
    /// Its order is topological, and holds the operations that are skipped too. `load` takes it.
    [[nodiscard]] const Solution& unsorted_solution() const { return solution_; }
    /// Returns the operations in the order of their starts.
    [[nodiscard]] Solution solution() const;

    /// Takes `operation` off its machine and its worker, and returns where it stood.
    Place unassign(OperationId operation);
    /// Takes an unassigned operation out of its route too.
    void lift(OperationId operation);
    /// Skips an operation that is lifted.
    void skip(OperationId operation);
    /// Makes an operation that was skipped a lifted one.
    void plan(OperationId operation);
    /// `place` must make no cycle. Unless its operation is lifted, it must have the present place in the route.
    void assign(const Place& place);

    void refresh_times();
    /// The times must be fresh.
    void refresh_deadlines();

    /// All changes happen in trials. Each ends in one of the next two, which leave everything fresh.
    void begin_trial();
    void accept_trial();
    void reject_trial();

    [[nodiscard]] const Rules& rules() const { return rules_; }
    [[nodiscard]] const Problem& problem() const { return rules_.problem(); }
    [[nodiscard]] const Timing& timing() const { return problem().timing(); }
    [[nodiscard]] Time makespan() const { return totals_.makespan; }
    /// What the parts cost.
    [[nodiscard]] Time sum() const { return totals_.sum; }
    /// These two are 0 and false unless changes to an old plan cost something.
    [[nodiscard]] int changes() const { return totals_.changes; }
    [[nodiscard]] bool is_changed(OperationId operation) const { return change_[operation] != 0; }
    [[nodiscard]] Score score() const {
        const Score own = problem().score(sum(), makespan());
        return {own.value + rules_.change_cost() * changes(), own.makespan};
    }
    /// All durations and setups.
    [[nodiscard]] Time work() const { return totals_.work + options_.move_work * totals_.plant_moves; }
    [[nodiscard]] bool keeps_fixed_starts() const { return totals_.missed_starts == 0; }
    /// The steps that changes have cost since the last call, for the caller to charge to its `Effort`.
    [[nodiscard]] std::int64_t take_steps() { return std::exchange(steps_, 0); }

    /// Whether it has a machine.
    [[nodiscard]] bool holds(OperationId operation) const { return operation != none && machine(operation) != none; }
    [[nodiscard]] bool is_routed(OperationId operation) const { return node_[operation].is_routed; }
    [[nodiscard]] MachineId machine(OperationId operation) const { return solution_.machine[operation]; }
    [[nodiscard]] WorkerId worker(OperationId operation) const { return node_[operation].worker; }
    [[nodiscard]] const StaffedMode& mode(OperationId operation) const { return *node_[operation].mode; }
    [[nodiscard]] Place place(OperationId operation) const {
        return {node_[operation].mode, worker(operation), node_[operation].previous};
    }
    [[nodiscard]] Time setup(OperationId operation) const { return node_[operation].setup; }
    /// Those of `none` are 0.
    [[nodiscard]] const Times& times(OperationId operation) const { return times_[operation]; }
    [[nodiscard]] Time start(OperationId operation) const { return times_[operation].start; }
    /// That of `none` is never.
    [[nodiscard]] const Deadline& deadline(OperationId operation) const { return deadlines_[operation]; }
    [[nodiscard]] Time target() const { return target_; }

    [[nodiscard]] OperationId previous(Axis axis, OperationId operation) const {
        return node_[operation].previous[axis];
    }
    [[nodiscard]] OperationId next(Axis axis, OperationId operation) const { return node_[operation].next[axis]; }
    /// A line is a machine's or a worker's sequence or a part's route, and `line` is the number of whose it is.
    [[nodiscard]] OperationId first(Axis axis, int line) const { return ends_[axis][line].first; }
    [[nodiscard]] OperationId last(Axis axis, int line) const { return ends_[axis][line].last; }
    /// The first operation that holds a machine or a worker until `moment` or later, or `none`.
    [[nodiscard]] OperationId first_until(Axis axis, int line, Time moment) const;
    /// The same, or else the last one there.
    [[nodiscard]] OperationId running_at(Axis axis, int line, Time moment) const {
        const OperationId running = first_until(axis, line, moment);
        return running != none ? running : last(axis, line);
    }

    /// Visits all that must be in place before `operation` can start, and perhaps `none`.
    void for_each_predecessor(OperationId operation, auto visit) const {
        for (const OperationId before : node_[operation].previous) visit(before);
        for (const PartId part : rules_.components(operation)) visit(last(in_route, part));
    }
    /// Visits the operations that wait for a lot if `after` is the next in the route of `part`: that one, or else those
    /// that need the part.
    void for_each_receiver(PartId part, OperationId after, auto visit) const {
        if (after != none) return visit(after);
        for (const OperationId user : rules_.users(part)) {
            if (is_routed(user)) visit(user);
        }
    }
    void for_each_receiver(OperationId operation, auto visit) const {
        for_each_receiver(problem().part(operation), next(in_route, operation), visit);
    }
    /// False only if no path leads from `from` to `to`, and they differ. Either may be `none`, which is on no path.
    [[nodiscard]] bool may_reach(OperationId from, OperationId to) const;

    // These say what the times would be, for scoring a place without taking it.
    [[nodiscard]] Time setup_after(OperationId before, const Mode& next) const {
        return timing().setup(node_[before].mode, next);
    }
    /// When all material would arrive, with `before` as the previous operation in the route.
    [[nodiscard]] Lags arrival(const StaffedMode& mode, OperationId before) const;
    /// The latest open start that its receivers allow, with `after` as the next operation in the route.
    [[nodiscard]] Time latest_for_receivers(const StaffedMode& mode, OperationId after) const;
    /// The work that the moves between plants add when `mode` comes between two neighbours in a route.
    [[nodiscard]] Time detour_work(OperationId before, const Mode& mode, OperationId after) const {
        return options_.move_work == 0 ? 0 : options_.move_work * moves_added(before, mode, after);
    }

private:
    struct Node {
        const StaffedMode* mode = nullptr;
        Time setup = 0;
        Time available = 0;  ///< As far as the beginnings of its lines go.
        std::array<OperationId, 3> previous{none, none, none};
        std::array<OperationId, 3> next{none, none, none};
        WorkerId worker = none;
        bool is_routed = false;
    };

    struct Ends {
        OperationId first = none;
        OperationId last = none;
    };

    struct Totals {
        Time makespan = 0;
        Time sum = 0;
        Time work = 0;
        int plant_moves = 0;  ///< They are counted only if they cost something.
        int missed_starts = 0;
        int changes = 0;
    };

    /// What has to be worked out anew for an operation.
    enum Stale : std::uint8_t { start_is_stale = 1, arrival_is_stale = 2, mode_is_new = 4 };
    /// The reason for a change that is not overtaking. Overtaking has the bit of its axis.
    static constexpr std::int32_t is_elsewhere = 1 << in_route;

    [[nodiscard]] int moves_between(OperationId other, MachineId machine) const;
    [[nodiscard]] int moves_to(const Mode& mode, OperationId before) const;
    [[nodiscard]] int moves_added(OperationId before, const Mode& mode, OperationId after) const;
    void count_plant_moves();
    void join(Axis axis, int line, OperationId before, OperationId after);
    void link(Axis axis, int line, OperationId before, OperationId operation);
    void set_mode(OperationId operation, const StaffedMode* mode, WorkerId worker);
    void connect(const Place& place);
    void restore_order(OperationId operation);

    void set_change(OperationId operation, std::int32_t reasons);
    void note_new_mode(OperationId operation);
    void count_overtaking();

    void mark_stale(OperationId operation, std::uint8_t what);
    void mark_receivers(PartId part, OperationId after);
    void doubt_deadline(OperationId operation);
    void doubt_deadlines_before(OperationId operation);
    void retime(OperationId operation, std::uint8_t stale);
    void update_cost(PartId part);
    void aim_deadlines();
    [[nodiscard]] Deadline recomputed_deadline(OperationId operation) const;

    const Rules& rules_;
    NetworkOptions options_;
    Solution solution_;
    ByOperation<int> rank_;  ///< The place in the solution's order; -1 for `none`.
    ByOperation<Node> node_;
    ByOperation<Times> times_;
    ByOperation<Deadline> deadlines_;
    ByOperation<std::int32_t> change_;  ///< The reasons why it is a change, as bits.
    std::array<std::vector<Ends>, 3> ends_;
    std::vector<Time> part_cost_;
    std::vector<Time> finish_by_;  ///< By part, if the deadlines keep due dates.
    Totals totals_;
    Time target_ = 0;

    ByOperation<std::uint8_t> stale_;
    std::vector<OperationId> stale_times_;
    std::vector<OperationId> stale_deadlines_;
    std::vector<std::pair<Axis, int>> stale_lines_;  ///< Where overtaking has to be counted anew.
    RankQueue queue_;
    ByOperation<std::uint8_t> is_deferred_;
    std::vector<OperationId> deferred_;

    Totals totals_before_;
    Journal<Node> old_nodes_;
    Journal<Times> old_times_;
    Journal<Deadline> old_deadlines_;
    Journal<std::int32_t> old_numbers_;
    Journal<Time> old_costs_;

    /// For each machine or worker and each span of time, the operation that `first_until` last found there.
    mutable std::array<std::vector<OperationId>, 3> hints_;
    int hints_per_line_;
    int hint_shift_ = 0;  ///< A span lasts 2 to this power.
    mutable std::int64_t steps_ = 0;
};

}  // namespace isleplan::memetic::network
