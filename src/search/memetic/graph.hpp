#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "search/memetic/plan.hpp"
#include "search/memetic/shop.hpp"

namespace isleplan::memetic {

/// An operation stands in two lines: its machine's sequence and its part's route.
enum Axis : std::uint8_t { on_machine, in_route };

constexpr Axis across(Axis axis) { return axis == on_machine ? in_route : on_machine; }

/// A place for an operation: a machine, and whom it follows there and in its route (`none` for nobody).
struct Slot {
    const Option* option = nullptr;
    std::array<OperationId, 2> after{none, none};
};

/// A value for each operation, and one more for `none`, which spares the kernels a branch.
template <typename Value>
class ByOperation {
public:
    explicit ByOperation(int operations, Value value = {}) : values_(operations + 1, value) {}
    Value& operator[](OperationId operation) { return values_.data()[std::ptrdiff_t{operation} + 1]; }
    const Value& operator[](OperationId operation) const { return values_.data()[std::ptrdiff_t{operation} + 1]; }

private:
    std::vector<Value> values_;
};

/// A plan as a graph whose longest path is the makespan. An arc joins two neighbours in a line, and its length is the
/// least time from the one's start to the other's. Arcs from and to `none` stand for time 0 and the makespan.
///
/// Operations can be taken out and put back elsewhere. Heads, tails and the makespan are stale from then until
/// `refresh`, which passes only over what may have changed.
class Graph {
public:
    explicit Graph(const Shop& shop);

    void load(const Plan& plan);
    /// The order is by start. No operation may be out.
    [[nodiscard]] Plan plan() const;
    /// Like `plan`, in any order that fits, and without allocating.
    void copy_plan(Plan& plan) const;

    /// Takes `operation` out and returns where it stood.
    Slot remove(OperationId operation);
    /// Puts an operation that is out into `slot`, which must make no cycle.
    void insert(const Slot& slot);
    void refresh();

    [[nodiscard]] const Shop& shop() const { return *shop_; }
    [[nodiscard]] Time makespan() const { return makespan_; }
    /// The durations and setups on all machines.
    [[nodiscard]] Time work() const { return work_; }
    /// The durations and setups on `machine`, on top of the time when it becomes available.
    [[nodiscard]] Time load(MachineId machine) const { return load_[machine]; }
    /// How many operations `refresh` and `insert` have passed over: a clock that every computer agrees on.
    [[nodiscard]] std::int64_t steps() const { return steps_; }

    /// The earliest start.
    [[nodiscard]] Time head(OperationId operation) const { return head_[operation]; }
    /// The longest path from the start of `operation` to the makespan.
    [[nodiscard]] Time tail(OperationId operation) const { return tail_[operation]; }
    [[nodiscard]] Time end(OperationId operation) const { return head_[operation] + option(operation).duration; }

    [[nodiscard]] const Option& option(OperationId operation) const { return *node_[operation].option; }
    [[nodiscard]] Time setup(OperationId operation) const { return node_[operation].setup; }
    /// From the start of the route's previous operation, or from time 0.
    [[nodiscard]] Lags arrival(OperationId operation) const { return node_[operation].arrival; }

    [[nodiscard]] OperationId previous(Axis axis, OperationId operation) const { return in_[operation].other[axis]; }
    [[nodiscard]] OperationId next(Axis axis, OperationId operation) const { return out_[operation].other[axis]; }
    /// `line` is a machine or a part.
    [[nodiscard]] OperationId first(Axis axis, int line) const { return first_[axis][line]; }
    [[nodiscard]] OperationId last_on(MachineId machine) const { return last_[machine]; }
    [[nodiscard]] OperationId follower(Axis axis, int line, OperationId operation) const {
        return operation == none ? first(axis, line) : next(axis, operation);
    }

    /// The earliest start as the previous operation on `axis` alone would have it.
    [[nodiscard]] Time head_via(Axis axis, OperationId operation) const {
        return head_[previous(axis, operation)] + in_[operation].length[axis];
    }
    [[nodiscard]] Time tail_via(Axis axis, OperationId operation) const {
        return tail_[next(axis, operation)] + out_[operation].length[axis];
    }

    /// False only if no path leads from `from` to `to`, and they differ. Either may be `none`, which is on no path.
    [[nodiscard]] bool may_reach(OperationId from, OperationId to) const {
        if (static_cast<unsigned>(rank_[from]) >= static_cast<unsigned>(rank_[to] + 1)) return false;
        return from == to ||
               (head_[from] + out_[from].shortest() <= head_[to] && tail_[to] + in_[to].shortest() <= tail_[from]);
    }

    // The lengths that arcs would have.
    [[nodiscard]] Time setup_after(OperationId before, const Option& next) const {
        return before == none ? 0 : memetic::setup_between(option(before), next);
    }
    [[nodiscard]] Time setup_between(OperationId before, OperationId next) const {
        return next == none ? 0 : setup_after(before, option(next));
    }
    /// By how much the setups on its machine would fall if `operation` left.
    [[nodiscard]] Time setups_saved_without(OperationId operation) const {
        const OperationId after = next(on_machine, operation);
        return setup(operation) + setup(after) - setup_between(previous(on_machine, operation), after);
    }
    [[nodiscard]] Lags arrival_after(OperationId before, const Option& next) const {
        if (before != none) return shop_->lags(option(before), next);
        return {shop_->release(next.operation), shop_->release(next.operation)};
    }
    [[nodiscard]] Time machine_arc(OperationId before, const Option& next, Time setup) const {
        return before == none ? shop_->available_from(next.machine) : option(before).duration + setup;
    }
    [[nodiscard]] Time route_arc(Lags arrival, Time setup) const {
        return std::max(arrival.first_load + shop_->attached(setup), arrival.never_dry);
    }

private:
    /// The two arcs into an operation, or the two out of it.
    struct Arcs {
        std::array<OperationId, 2> other{none, none};
        std::array<Time, 2> length{0, 0};

        [[nodiscard]] Time shortest() const { return std::min(length[on_machine], length[in_route]); }
    };
    struct Node {
        const Option* option = nullptr;
        Time setup = 0;
        Lags arrival;
    };

    void join(Axis axis, int line, OperationId before, OperationId after);
    void set_arc(Axis axis, OperationId from, OperationId to, Time length);
    void add_load(MachineId machine, Time time);
    void link(const Slot& slot);
    void rank_between(OperationId operation, std::array<OperationId, 2> before, std::array<OperationId, 2> after);
    int defer_descendants(std::array<OperationId, 2> roots, int low, int high);
    void shift(OperationId operation, int rank);
    void widen_stale(int low, int high);

    const Shop* shop_;
    ByOperation<Arcs> in_, out_;
    ByOperation<Time> head_, tail_;
    ByOperation<Node> node_;
    std::array<std::vector<OperationId>, 2> first_;
    std::vector<OperationId> last_;
    std::vector<Time> load_;

    std::vector<OperationId> order_;  ///< Topological. An operation that is out keeps a place, without arcs.
    ByOperation<int> rank_;           ///< The place in `order_`; -1 for `none`.
    ByOperation<std::uint8_t> is_deferred_;
    std::vector<OperationId> deferred_;
    int stale_heads_from_ = 0;
    int stale_tails_to_ = -1;

    Time makespan_ = 0;
    Time work_ = 0;
    std::int64_t steps_ = 0;
};

}  // namespace isleplan::memetic
