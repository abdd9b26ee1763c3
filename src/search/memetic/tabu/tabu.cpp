#include "search/memetic/tabu/tabu.hpp"

#include <optional>

#include "search/memetic/graph/best_solution.hpp"
#include "search/memetic/graph/critical_path.hpp"
#include "search/memetic/tabu/shifts.hpp"
#include "search/memetic/tabu/tabu_list.hpp"

namespace isleplan::memetic {
namespace {

/// A move's score is its longest path times this, plus the work that it adds times the search's weight of work.
constexpr int path_weight = 16;
constexpr Tenure tenure{.least = 4, .spread = 10};

enum class Direction : std::uint8_t { later, earlier, other_machine };

struct Move {
    Place place;
    Direction direction = Direction::other_machine;
    Axis axis = on_machine;
};

/// Picks the best of a turn's moves that is allowed, at random among equals, or any move if all are tabu.
class MoveSelector {
public:
    MoveSelector(Random& random, Time best_makespan, int work_weight)
        : random_(random), best_makespan_(best_makespan), work_weight_(work_weight) {}

    /// No move with a longer path than this can still be chosen, if it adds at least `added_work`.
    [[nodiscard]] Time longest_path(Time added_work, bool tabu) const {
        const Time longest = (least_score_ - work_weight_ * added_work) / path_weight;
        return tabu ? std::min(longest, best_makespan_ - 1) : longest;
    }

    [[gnu::always_inline]] void offer(const Move& move, Time path, Time added_work, bool tabu) {
        if (tabu && path >= best_makespan_) {
            if (ties_ == 0 && random_.below(++forbidden_) == 0) move_ = move;
            return;
        }
        const Time score = path_weight * path + work_weight_ * added_work;
        if (score > least_score_) return;
        ties_ = score < least_score_ ? 1 : ties_ + 1;
        least_score_ = score;
        if (ties_ == 1 || random_.below(ties_) == 0) move_ = move;
    }

    [[nodiscard]] const std::optional<Move>& move() const { return move_; }

private:
    Random& random_;
    Time best_makespan_;
    Time work_weight_;
    Time least_score_ = Time{1} << 62;
    int ties_ = 0;
    int forbidden_ = 0;
    std::optional<Move> move_;
};

template <bool setups>
class TabuSearch {
public:
    TabuSearch(Graph& graph, Random& random, Effort& effort)
        : graph_(graph),
          problem_(graph.problem()),
          random_(random),
          effort_(effort),
          tabu_(problem_.operation_count(), problem_.modes()),
          cursors_(problem_.machine_count()) {}

    void run(int work_weight) {
        BestSolution best(graph_, score(), effort_);
        while (effort_.goes_on(best.score().makespan)) {
            tabu_.next_turn();
            trace_critical_path(graph_, random_, path_);
            effort_.spend(steps::tabu_turn + steps::tabu_path_operation * std::ssize(path_));
            MoveSelector selector(random_, best.score().makespan, work_weight);
            offer_shifts(selector);
            if (problem_.has(Feature::alternatives)) offer_other_machines(selector);
            if (!selector.move()) continue;
            apply(*selector.move());
            best.consider(graph_, score());
        }
        best.restore(graph_, score());
    }

private:
    [[nodiscard]] Score score() const {
        return graph_.keeps_fixed_starts() ? makespan_score(graph_.makespan()) : worst_score;
    }

    /// Offers the moves within each block, which is a stretch of the critical path along one line. A shift along a
    /// route adds up times of several machines, which it cannot where the timing varies.
    void offer_shifts(MoveSelector& selector) {
        const int end = static_cast<int>(path_.size()) - 1;
        for (int first = 0, last = 0; first < end; first = last) {
            const Axis axis = path_[first].onward;
            while (last < end && path_[last].onward == axis) ++last;
            if (axis == on_machine) {
                offer_block<on_machine>(selector, first, last);
            } else if (problem_.has(Feature::free_routes) && !graph_.timing().varies()) {
                offer_block<in_route>(selector, first, last);
            }
        }
    }

    /// The N7 neighbourhood: a block's ends move into it, and its inner operations to its ends. Little is gained by
    /// changing the operation with which the whole path starts or ends, so those moves are left out.
    template <Axis axis>
    void offer_block(MoveSelector& selector, int first, int last) {
        const bool ends_path = last + 1 == std::ssize(path_) && graph_.keeps_fixed_starts();
        const bool starts_path = first == 0;
        for (int at = first; at <= last; ++at) {
            const OperationId operation = path_[at].operation;
            if (at == first || (at < last && !ends_path)) {
                offer_stops(selector, ShiftLater<axis, setups>(graph_, operation), {{}, Direction::later, axis},
                            at == first ? 1 : last - at, last - at);
            }
            // Moving back past one operation is the same as that one moving forward, which was offered above.
            if (at > first + 1 && (at == last || !starts_path)) {
                offer_stops(selector, ShiftEarlier<axis, setups>(graph_, operation), {{}, Direction::earlier, axis},
                            at == last ? 2 : at - first, at - first);
            }
        }
    }

    template <typename Shift>
    void offer_stops(MoveSelector& selector, Shift shift, Move move, int nearest, int farthest) {
        bool tabu = false;
        int distance = 1;
        for (; distance <= farthest && shift.step(); ++distance) {
            tabu |= tabu_.forbids(shift.reversed());
            if (distance < nearest) continue;
            move.place = shift.place();
            selector.offer(move, graph_.timing().end_moment(move.place.mode->machine, shift.path()), shift.added_work(),
                           tabu);
        }
        effort_.spend(steps::tabu_shift * distance);
    }

    void offer_other_machines(MoveSelector& selector) {
        // The path runs forward in time, so each machine is walked once.
        for (MachineId machine = 0; machine < problem_.machine_count(); ++machine) {
            cursors_[machine] = first_gap(graph_, on_machine, machine);
        }
        for (const PathStep step : path_) {
            for (const Mode& mode : problem_.modes(step.operation)) {
                if (&mode != &graph_.mode(step.operation)) offer_machine(selector, mode);
            }
        }
    }

    void offer_machine(MoveSelector& selector, const Mode& mode) {
        const OperationId operation = mode.operation;
        const Time saved = graph_.mode(operation).duration + (setups ? graph_.setups_saved_without(operation) : 0);
        const bool tabu = tabu_.forbids(mode);
        const Time longest = graph_.open_time(mode.machine, selector.longest_path(mode.duration - saved, tabu));
        effort_.spend(steps::tabu_mode);
        if (graph_.load(mode.machine) + mode.duration > longest) return;
        const Gap route{graph_.previous(in_route, operation), graph_.next(in_route, operation)};
        const auto offer = [&](const Insertion& insertion) {
            if (insertion.path > longest || insertion.added_work == prohibitive_work ||
                !is_safe_from_cycles(graph_, insertion.machine, route))
                return;
            selector.offer({insertion.place()}, graph_.timing().end_moment(mode.machine, insertion.path),
                           insertion.added_work - saved, tabu);
        };
        effort_.spend(steps::tabu_insertion_setup +
                      Insertions(graph_, mode, route).for_each_within(longest, cursors_[mode.machine], offer));
    }

    void forbid_undoing(const Move& move) {
        const OperationId operation = move.place.mode->operation;
        const int turns = tenure.draw(random_);
        if (move.direction == Direction::other_machine) return tabu_.forbid(graph_.mode(operation), turns);
        const OperationId target = move.place.after[move.axis];
        if (move.direction == Direction::later) {
            for (OperationId passed = target; passed != operation; passed = graph_.previous(move.axis, passed)) {
                tabu_.forbid(Gap{operation, passed}, turns);
            }
        } else {
            for (OperationId passed = graph_.previous(move.axis, operation); passed != target;
                 passed = graph_.previous(move.axis, passed)) {
                tabu_.forbid(Gap{passed, operation}, turns);
            }
        }
    }

    void apply(const Move& move) {
        forbid_undoing(move);
        graph_.remove(move.place.mode->operation);
        graph_.insert(move.place);
        graph_.refresh();
        effort_.spend(graph_.take_steps());
        effort_.count_move();
    }

    Graph& graph_;
    const Problem& problem_;
    Random& random_;
    Effort& effort_;
    TabuList tabu_;
    std::vector<PathStep> path_;
    std::vector<Gap> cursors_;  ///< By machine.
};

}  // namespace

void tabu_search(Graph& graph, double idle_share, Random& random, Effort& effort) {
    if (!effort.goes_on(graph.makespan())) return;
    const int work_weight = static_cast<int>((1 << random.below(3)) / (2 * idle_share));
    if (graph.problem().has(Feature::setups)) {
        TabuSearch<true>(graph, random, effort).run(work_weight);
    } else {
        TabuSearch<false>(graph, random, effort).run(work_weight);
    }
}

}  // namespace isleplan::memetic
