#pragma once

#include <algorithm>

#include "search/memetic/effort.hpp"
#include "search/memetic/graph/graph.hpp"

namespace isleplan::memetic {

/// Two neighbours in a line; `none` is its end.
struct Gap {
    OperationId before = none;
    OperationId after = none;
};

inline Gap first_gap(const Graph& graph, Axis axis, int line) { return {none, graph.first(axis, line)}; }
inline Gap next_gap(const Graph& graph, Axis axis, Gap gap) { return {gap.after, graph.next(axis, gap.after)}; }

/// Whether an operation that is put into both gaps surely makes no cycle.
inline bool is_safe_from_cycles(const Graph& graph, Gap machine, Gap route) {
    return !graph.may_reach(machine.after, route.before) && !graph.may_reach(route.after, machine.before);
}

/// The work that an insertion counts as if it is seen to miss a fixed start.
inline constexpr Time prohibitive_work = Time{1} << 50;

/// What putting an operation into a gap on a machine and a gap in its route would do, in that machine's open time.
struct Insertion {
    const Mode* mode = nullptr;
    Gap machine;
    Gap route;
    /// The longest path through the operation. This is exact if it is out of the graph and no setup is attached.
    Time path = 0;
    Time added_work = 0;
    Time start = 0;
    /// The earliest starts that it leaves to the operations after the gap on the machine and in the route.
    std::array<Time, 2> next_start{0, 0};

    [[nodiscard]] Place place() const { return {mode, {machine.before, route.before}}; }
};

/// Scores in constant time each insertion of a mode into one gap of its route, cycles or not. The operation
/// must not stand on the mode's machine.
class Insertions {
public:
    Insertions(const Graph& graph, const Mode& mode, Gap route)
        : graph_(graph),
          varies_(graph.timing().varies()),
          mode_(mode),
          route_(route),
          arrival_(graph.arrival_after(route.before, mode)),
          departure_(departure(graph, mode, route.after)),
          lead_(route.after == none ? mode.duration + mode.wait
                                    : graph.route_arc(departure_, graph.setup(route.after))),
          detour_work_(graph.detour_work(route.before, mode, route.after)) {}

    [[gnu::always_inline]] [[nodiscard]] Insertion into(Gap machine) const {
        const auto [before, after] = machine;
        const Time setup = graph_.setup_after(before, mode_);
        Time head = std::max(graph_.head(before) + graph_.machine_arc(before, mode_, setup),
                             graph_.head(route_.before) + graph_.route_arc(arrival_, setup));
        if (varies_) head = graph_.timing().fit(mode_, setup, head);
        const Time next_setup = after == none ? 0 : graph_.timing().setup(&mode_, graph_.mode(after));
        const bool same_follower = route_.after == after;
        const Time route_arc = graph_.route_arc(departure_, same_follower ? next_setup : graph_.setup(route_.after));
        std::array next_start{head + mode_.duration + next_setup, head + route_arc};
        if (graph_.timing().setups_are_attached() && !same_follower) {
            // The follower's new setup also lengthens the path that comes along its own route.
            const Time along_route =
                graph_.head(graph_.previous(in_route, after)) + graph_.route_arc(graph_.arrival(after), next_setup);
            next_start[on_machine] = std::max(next_start[on_machine], along_route);
        }
        const Time path =
            std::max(next_start[on_machine] + graph_.tail(after), next_start[in_route] + graph_.tail(route_.after));
        Time added_work = detour_work_ + setup + mode_.duration + next_setup - graph_.setup(after);
        if (varies_) {
            const Timing& timing = graph_.timing();
            if (after != none)
                next_start[on_machine] = timing.fit(graph_.mode(after), next_setup, next_start[on_machine]);
            const bool pushes = after != none && timing.misses_start(after, next_start[on_machine]);
            if (pushes || timing.misses_start(mode_.operation, head)) added_work = prohibitive_work;
        }
        return {&mode_, machine, route_, path, added_work, head, next_start};
    }

    /// When the part's lot would let the operation start.
    [[nodiscard]] Time ready() const { return graph_.head(route_.before) + arrival_.never_dry; }

    /// If the operation starts then, the earliest start of the next one in the route, or else the moment of its finish.
    [[nodiscard]] Time onward(Time start) const {
        if (!varies_) return start + lead_;
        const Timing& timing = graph_.timing();
        if (route_.after == none) return timing.end_moment(mode_, start) + mode_.wait;
        return graph_.route_arc(timing.arrival(mode_, start, graph_.mode(route_.after)), graph_.setup(route_.after));
    }

    /// Visits the gaps from `machine` on that are neither too early nor too late for a path within `longest`, and
    /// returns the steps that it took. `machine` moves past the early ones, so that a later gap of the route can go on
    /// from there.
    template <typename Visit>
    int for_each_within(Time longest, Gap& machine, Visit visit) const {
        const Time ready = this->ready();
        const Time latest_start = longest - std::max(mode_.duration, departure_.never_dry + graph_.tail(route_.after));
        if (ready > latest_start) return 0;
        int spent = 0;
        for (; ready + mode_.duration + graph_.tail(machine.after) > longest; spent += steps::walk) {
            machine = next_gap(graph_, on_machine, machine);
        }
        for (Gap gap = machine;; gap = next_gap(graph_, on_machine, gap)) {
            visit(into(gap));
            spent += steps::insertion;
            if (gap.after == none || graph_.end(gap.after) > latest_start) return spent;
        }
    }

private:
    /// Where the timing varies, these are the lags that give the right tail, the next one's setup included.
    [[nodiscard]] static Lags departure(const Graph& graph, const Mode& mode, OperationId after) {
        if (graph.timing().varies())
            return {-forever, graph.has_tails() ? graph.tail_along_route(mode, after) - graph.tail(after) : 0};
        return after == none ? Lags{}.from(graph.delivery_arc(mode)) : graph.timing().arrival(&mode, graph.mode(after));
    }

    const Graph& graph_;
    bool varies_;
    const Mode& mode_;
    Gap route_;
    Lags arrival_;
    Lags departure_;
    Time lead_;  ///< From its start to `onward`, unless the timing varies.
    Time detour_work_;
};

}  // namespace isleplan::memetic
