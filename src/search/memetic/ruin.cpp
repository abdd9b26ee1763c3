#include "search/memetic/ruin.hpp"

#include <algorithm>
#include <array>

namespace isleplan::memetic {
namespace {

constexpr int cluster_neighbours = 5;
constexpr double critical_centres = 0.3;
constexpr int trade_neighbours = 3;
constexpr int trade_tries = 20;

bool holds(const Ruin& ruin, OperationId operation) {
    return std::ranges::find(ruin, operation, &Removal::operation) != ruin.end();
}

template <typename Range>
auto& any_of(const Range& range, Random& random) {
    return range[random.below(range.size())];
}

/// A random operation that stands on `machine`, or `none` if a few draws find none.
OperationId any_on(RuinContext& context, MachineId machine) {
    for (int draws = 0; draws < 8; ++draws) {
        const Option* option = any_of(context.graph.shop().options_on(machine), context.random);
        if (&context.graph.option(option->operation) == option) return option->operation;
    }
    return none;
}

/// The operation that runs on `machine` at `moment`, or else the next or the last one there.
OperationId running_at(const Graph& graph, MachineId machine, Time moment) {
    OperationId operation = graph.first(on_machine, machine);
    while (operation != graph.last_on(machine) && graph.end(operation) < moment) {
        operation = graph.next(on_machine, operation);
    }
    return operation;
}

/// The nearest operation in one direction along a line that the ruin does not hold.
OperationId beyond(const Graph& graph, const Ruin& ruin, OperationId operation, Axis axis, bool forward) {
    while (holds(ruin, operation)) operation = forward ? graph.next(axis, operation) : graph.previous(axis, operation);
    return operation;
}

OperationId any_neighbour(RuinContext& context, const Ruin& ruin, OperationId operation) {
    const Graph& graph = context.graph;
    Random& random = context.random;
    switch (random.below(4)) {
        case 0:
            return beyond(graph, ruin, operation, on_machine, random.below(2) == 0);
        case 1:
            return beyond(graph, ruin, operation, in_route, random.below(2) == 0);
        case 2:
            return running_at(graph, any_of(graph.shop().options(operation), random).machine,
                              graph.head(operation) + graph.option(operation).duration / 2);
        default:
            return any_on(context, graph.option(operation).machine);
    }
}

void add_neighbours_and_shuffle(RuinContext& context, Ruin& ruin, int draws) {
    context.effort.spend(40 * draws);
    for (; draws > 0; --draws) {
        const OperationId neighbour = any_neighbour(context, ruin, any_of(ruin, context.random).operation);
        if (neighbour != none && !holds(ruin, neighbour)) ruin.push_back({neighbour, nullptr, {}});
    }
    context.random.shuffle(ruin);
}

/// Grows a trade by the loads of the machines alone, which is far cheaper than timing it.
class Trade {
public:
    Trade(RuinContext& context, Ruin& ruin) : context_(context), graph_(context.graph), ruin_(ruin) {}

    /// Whether a chain from `first` was found that overloads no machine.
    bool grow_from(OperationId first) {
        const MachineId origin = graph_.option(first).machine;
        if (!hand_on(first)) return false;
        while (true) {
            const Option& arriving = *ruin_.back().option;
            const Time overload = graph_.load(arriving.machine) + arriving.duration - graph_.makespan() -
                                  context_.allowance.makespan - (arriving.machine == origin ? work_of(first) : 0);
            if (overload <= 0) return added_work_ <= context_.allowance.work;
            if (arriving.machine == origin || ruin_.size() == longest_chain) return false;
            if (!make_room(arriving.machine, overload)) return false;
        }
    }

private:
    static constexpr std::size_t longest_chain = 4;

    [[nodiscard]] Time work_of(OperationId operation) const {
        return graph_.option(operation).duration + graph_.setup(operation);
    }

    bool make_room(MachineId machine, Time overload) {
        for (int draws = 0; draws < 6; ++draws) {
            context_.effort.spend(30);
            const OperationId operation = any_on(context_, machine);
            if (operation != none && work_of(operation) >= overload && hand_on(operation)) return true;
        }
        return false;
    }

    /// Sends `operation` to a random other machine, unless it is too slow there or that one already receives.
    bool hand_on(OperationId operation) {
        context_.effort.spend(20);
        const std::span<const Option> options = graph_.shop().options(operation);
        if (options.size() == 1) return false;
        const Option& now = graph_.option(operation);
        const Option* other = &options[context_.random.below(options.size() - 1)];
        if (other == &now) other = &options.back();
        // A later link may win some of the time back.
        const Time added_work = added_work_ + other->duration - now.duration;
        const auto receives = [&](const Removal& link) { return link.option->machine == other->machine; };
        if (added_work > context_.allowance.work + now.duration / 4 || std::ranges::any_of(ruin_, receives))
            return false;
        ruin_.push_back({operation, other, {}});
        added_work_ = added_work;
        return true;
    }

    RuinContext& context_;
    const Graph& graph_;
    Ruin& ruin_;
    Time added_work_ = 0;
};

}  // namespace

void ruin_cluster(RuinContext& context, Ruin& ruin) {
    OperationId centre = context.random.below(context.graph.shop().operation_count());
    if (context.random.chance(critical_centres)) {
        trace_critical_path(context.graph, context.random, context.path);
        context.effort.spend(5 * std::ssize(context.path));
        centre = any_of(context.path, context.random).operation;
    }
    ruin.push_back({centre, nullptr, {}});
    add_neighbours_and_shuffle(context, ruin, context.random.between(1, cluster_neighbours));
}

void ruin_trade(RuinContext& context, Ruin& ruin) {
    for (int tries = 0; tries < trade_tries; ++tries) {
        if (Trade(context, ruin).grow_from(context.random.below(context.graph.shop().operation_count()))) {
            return add_neighbours_and_shuffle(context, ruin, context.random.between(0, trade_neighbours));
        }
        ruin.clear();
    }
}

}  // namespace isleplan::memetic
