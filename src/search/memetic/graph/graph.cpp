#include "search/memetic/graph/graph.hpp"

#include <algorithm>
#include <bit>
#include <utility>

namespace isleplan::memetic {

namespace {

/// A ripple gives up after this share of the operations, where a sweep is cheaper.
constexpr double widest_ripple = 0.25;
constexpr int longest_ripple_pause = 63;
/// With more operations than this, the topological order has a vacant place after every few.
constexpr int vacancy_operations = 500;
constexpr int vacancy_interval = 16;

bool has_waits(const Problem& problem, PartId id) {
    const Part& part = problem.instance().parts[id];
    return std::ranges::any_of(
        std::span(problem.instance().operations).subspan(part.first_operation, part.operation_count),
        [](const Operation& operation) { return operation.wait > 0; });
}

}  // namespace

Graph::Graph(const Problem& problem, const Solution& solution, GraphOptions options)
    : problem_(&problem),
      options_(std::move(options)),
      head_(problem.operation_count()),
      tail_(problem.operation_count()),
      node_(problem.operation_count()),
      load_(problem.machine_count()),
      rank_(problem.operation_count(), -1),
      is_deferred_(problem.operation_count()),
      hints_per_machine_(1 + problem.planned_count() / problem.machine_count()) {
    for (PartId part = 0; part < problem.part_count(); ++part) {
        const bool has_delivery = !options_.deliveries.empty() && options_.deliveries[part] > 0;
        if (has_delivery || (problem.has(Feature::waits) && has_waits(problem, part))) delivered_.push_back(part);
    }
    if (timing().varies()) {
        varying_ = {ByOperation<RouteArcs>(problem.operation_count()),
                    ByOperation<std::uint8_t>(problem.operation_count()), std::vector<Time>(problem.machine_count())};
    }
    hints_.assign(static_cast<std::size_t>(hints_per_machine_) * problem.machine_count(), none);
    load(solution);
    if (!keeps_fixed_starts()) load(scored(problem, solution).solution);
}

void Graph::load(const Solution& solution) {
    first_[on_machine].assign(problem_->machine_count(), none);
    first_[in_route].assign(problem_->part_count(), none);
    last_ = first_;
    for (MachineId machine = 0; machine < problem_->machine_count(); ++machine) {
        load_[machine] = timing().free(nullptr, machine);
    }
    work_ = 0;
    solution_.machine = solution.machine;
    solution_.order.clear();
    int appended = 0;
    const auto append = [&](OperationId operation) {
        if (++appended % vacancy_interval == 0 && problem_->planned_count() > vacancy_operations)
            solution_.order.push_back(none);
        rank_[operation] = static_cast<int>(solution_.order.size());
        solution_.order.push_back(operation);
        head_.clear_arcs(operation);
        tail_.clear_arcs(operation);
    };
    for (const OperationId operation : solution.order) {
        if (!holds(operation)) continue;
        append(operation);
        link({&problem_->mode(operation, machine(operation)),
              {last_[on_machine][machine(operation)], last_[in_route][problem_->part(operation)]}});
    }
    for (OperationId operation = 0; appended < problem_->operation_count(); ++operation) {
        if (!holds(operation)) append(operation);
    }
    if (varying_) varying_->queue.resize(solution_.order.size());
    refresh();
    hint_shift_ = static_cast<int>(std::bit_width(static_cast<std::uint64_t>(makespan_ / hints_per_machine_)));
}

Solution Graph::solution() const {
    Solution solution = solution_;
    std::erase_if(solution.order, [&](OperationId operation) { return !holds(operation); });
    std::ranges::stable_sort(solution.order, {}, [&](OperationId operation) { return start(operation); });
    return solution;
}

Place Graph::remove(OperationId operation) {
    const Place place{node_[operation].mode, head_.arcs(operation).other};
    const MachineId machine = place.mode->machine;
    add_load(machine, -place.mode->duration - std::exchange(node_[operation].setup, 0));
    work_ -= detour_work(place.after[in_route], *place.mode, next(in_route, operation));
    // The route is joined first, because joining the machine may rewrite the route arc of the next operation there.
    join(in_route, problem_->part(operation), place.after[in_route], next(in_route, operation));
    join(on_machine, machine, place.after[on_machine], next(on_machine, operation));
    head_.clear_arcs(operation);
    tail_.clear_arcs(operation);
    solution_.machine[operation] = none;
    return place;
}

void Graph::insert(const Place& place) {
    const OperationId operation = place.mode->operation;
    rank_between(operation, place.after,
                 {follower(on_machine, place.mode->machine, place.after[on_machine]),
                  follower(in_route, problem_->part(operation), place.after[in_route])});
    link(place);
}

void Graph::refresh() {
    retimed_from_ = head_.log().size();
    if (varying_) return refresh_varying();
    if (!options_.has_tails) tail_.ignore_suspects();
    if (ripple_pause_left_ > 0) {
        --ripple_pause_left_;
    } else {
        try_ripples();
    }
    if (!head_.is_fresh() || !tail_.is_fresh()) sweep();
    measure_makespan();
}

void Graph::measure_makespan() {
    Time makespan = 0;
    for_each_exit([&](OperationId /*last*/, Time length) { makespan = std::max(makespan, length); });
    makespan_ = makespan;
    steps_ += (varying_ ? 3 : 1) * (problem_->machine_count() + std::ssize(delivered_));
}

void Graph::begin_trial() {
    head_.mark();
    if (options_.has_tails) tail_.mark();
    makespan_before_trial_ = makespan_;
    if (!varying_) return;
    varying_->log.clear();
    varying_->missed_before_trial = varying_->missed_starts;
}

void Graph::accept_trial() {
    head_.drop_mark();
    tail_.drop_mark();
    if (varying_ && is_off_target()) refresh_varying();
}

void Graph::reject_trial() {
    steps_ += std::ssize(head_.log()) + std::ssize(tail_.log());
    if (varying_) restore_varying();
    head_.go_back();
    tail_.go_back();
    makespan_ = makespan_before_trial_;
}

std::optional<std::span<const Retimed>> Graph::retimed() const {
    if (!retimed_from_) return std::nullopt;
    return head_.log().subspan(*retimed_from_);
}

OperationId Graph::first_ending_from(MachineId machine, Time time) const {
    const Time span = std::clamp<Time>(time >> hint_shift_, 0, hints_per_machine_ - 1);
    OperationId& hint = hints_[static_cast<std::size_t>(machine) * hints_per_machine_ + span];
    OperationId found = hint != none && this->machine(hint) == machine ? hint : last(on_machine, machine);
    for (; found != none && end(found) >= time; steps_ += 2) found = previous(on_machine, found);
    for (found = follower(on_machine, machine, found); found != none && end(found) < time; steps_ += 2) {
        found = next(on_machine, found);
    }
    return hint = found;
}

/// Where most changes reach far, as in a job shop, ripples only waste time: each failure in a row doubles the pause.
void Graph::try_ripples() {
    const auto most_visits = static_cast<int>(problem_->planned_count() * widest_ripple);
    steps_ += 3 * head_.ripple(tail_, most_visits);
    if (!tail_.is_fresh()) steps_ += 3 * tail_.ripple(head_, most_visits);
    ripple_pause_ = head_.is_fresh() && tail_.is_fresh() ? 0 : std::min(2 * ripple_pause_ + 1, longest_ripple_pause);
    ripple_pause_left_ = ripple_pause_;
}

void Graph::sweep() {
    const std::span<const OperationId> order = solution_.order;
    const auto places = static_cast<int>(order.size());
    int heads_from = places;
    for (const OperationId suspect : head_.suspects()) heads_from = std::min(heads_from, rank_[suspect]);
    int tails_until = 0;
    for (const OperationId suspect : tail_.suspects()) tails_until = std::max(tails_until, rank_[suspect] + 1);
    head_.sweep(order.begin() + heads_from, order.end());
    tail_.sweep(order.rend() - tails_until, order.rend());
    retimed_from_.reset();
    steps_ += places - heads_from + tails_until;
}

[[gnu::always_inline]] inline void Graph::set_arc(Axis axis, OperationId from, OperationId to, Time length) {
    if (from != none) tail_.set_arc(axis, from, to, length);
    if (to != none) head_.set_arc(axis, to, from, length);
}

inline void Graph::add_load(MachineId machine, Time time) {
    load_[machine] += time;
    work_ += time;
}

/// Makes two operations neighbours in a line. Either may be `none`, for an end of the line.
inline void Graph::join(Axis axis, int line, OperationId before, OperationId after) {
    if (before == none) first_[axis][line] = after;
    if (after == none) {
        last_[axis][line] = before;
        if (before != none)
            set_arc(axis, before, none, axis == in_route ? delivery_arc(mode(before)) : mode(before).duration);
        return;
    }
    Node& node = node_[after];
    if (axis == in_route) {
        node.arrival = timing().arrival(node_[before].mode, *node.mode);
        set_arc(in_route, before, after, route_arc(node.arrival, node.setup));
        return;
    }
    const Time setup = setup_after(before, *node.mode);
    add_load(line, setup - std::exchange(node.setup, setup));
    set_arc(on_machine, before, after, machine_arc(before, *node.mode, setup));
    if (const Time length = route_arc(node.arrival, setup); length != head_.arcs(after).length[in_route]) {
        set_arc(in_route, previous(in_route, after), after, length);
    }
}

void Graph::link(const Place& place) {
    const OperationId operation = place.mode->operation;
    node_[operation] = {place.mode, 0, {}};
    solution_.machine[operation] = place.mode->machine;
    add_load(place.mode->machine, place.mode->duration);
    work_ += detour_work(place.after[in_route], *place.mode,
                         follower(in_route, problem_->part(operation), place.after[in_route]));
    const auto link_on = [&](Axis axis, int line) {
        const OperationId after = follower(axis, line, place.after[axis]);
        join(axis, line, place.after[axis], operation);
        join(axis, line, operation, after);
    };
    link_on(in_route, problem_->part(operation));
    link_on(on_machine, place.mode->machine);
}

/// Moves `operation`, which has no arcs, behind both of `before` and ahead of both of `after` in the topological order.
void Graph::rank_between(OperationId operation, std::array<OperationId, 2> before, std::array<OperationId, 2> after) {
    const auto rank_or_end = [&](OperationId one) {
        return one == none ? static_cast<int>(solution_.order.size()) : rank_[one];
    };
    int behind = std::max(rank_[before[0]], rank_[before[1]]);
    int ahead = std::min(rank_or_end(after[0]), rank_or_end(after[1]));
    if (ahead < behind) {
        ahead = defer_descendants(after, ahead, behind);
        behind = ahead - 1;
    }
    if (rank_[operation] < behind) shift(operation, behind);
    if (rank_[operation] > ahead) shift(operation, ahead);
}

/// Among the ranks from `low` to `high`, moves `roots` and their descendants behind the other operations. Returns the
/// rank of the first one that it moved.
int Graph::defer_descendants(std::array<OperationId, 2> roots, int low, int high) {
    int rank = low;
    const auto place = [&](OperationId operation) {
        solution_.order[rank] = operation;
        rank_[operation] = rank++;
    };
    deferred_.clear();
    for (const OperationId operation : std::span(solution_.order).subspan(low, high - low + 1)) {
        const bool is_root = operation != none && (operation == roots[0] || operation == roots[1]);
        if (is_root || is_deferred_[previous(on_machine, operation)] != 0 ||
            is_deferred_[previous(in_route, operation)] != 0) {
            is_deferred_[operation] = 1;
            deferred_.push_back(operation);
        } else {
            place(operation);
        }
    }
    const int first_deferred = rank;
    for (const OperationId operation : deferred_) {
        is_deferred_[operation] = 0;
        place(operation);
    }
    rank_[none] = -1;
    steps_ += high - low;
    return first_deferred;
}

/// The operations that make room move up to the nearest vacant place, which at the furthest is the one that it leaves.
void Graph::shift(OperationId operation, int rank) {
    const int step = rank > rank_[operation] ? 1 : -1;
    solution_.order[rank_[operation]] = none;
    int from = rank;
    while (solution_.order[from] != none) from -= step;
    for (int place = from; place != rank; place += step) {
        const OperationId moved = solution_.order[place + step];
        solution_.order[place] = moved;
        rank_[moved] = place;
    }
    solution_.order[rank] = operation;
    rank_[operation] = rank;
    steps_ += std::abs(rank - from);
}

}  // namespace isleplan::memetic
