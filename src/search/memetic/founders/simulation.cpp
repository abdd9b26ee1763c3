#include "search/memetic/founders/simulation.hpp"

#include <algorithm>
#include <functional>
#include <limits>
#include <queue>
#include <utility>

namespace isleplan::memetic {
namespace {

/// A machine weighs at most this many of its most urgent operations, and a part this many of those that are ready.
constexpr std::size_t most_queued_weighed = 256;
constexpr std::size_t most_ready_weighed = 16;
/// A backlog of more mean durations than this is as good as any at keeping a machine busy.
constexpr double ample_backlog = 4;

class Simulation {
public:
    Simulation(const Problem& problem, const DispatchRule& rule, const Skipped& skipped,
               const std::vector<MachineId>& machine)
        : problem_(problem),
          rule_(rule),
          skipped_(skipped),
          assigned_(machine),
          parts_(problem.part_count()),
          machines_(problem.machine_count()),
          waiting_for_(problem.operation_count()) {}

    ScoredSolution run(Random& random) && {
        result_ = {{{}, std::vector<MachineId>(problem_.operation_count(), none)}, {0, 0}};
        result_.solution.order.reserve(problem_.operation_count());
        for (MachineId id = 0; id < problem_.machine_count(); ++id) machines_[id].free = problem_.available_from(id);
        for (PartId part = 0; part < problem_.part_count(); ++part) release(part, random);
        while (!events_.empty()) {
            const auto [now, subject] = events_.top();
            events_.pop();
            subject < problem_.part_count() ? arrive(subject, now) : serve(subject - problem_.part_count(), now);
        }
        if (!problem_.minimises_sum()) result_.score.value = result_.score.makespan;
        return std::move(result_);
    }

private:
    struct PartState {
        std::vector<OperationId> ready;
        const Mode* next = nullptr;
        const Mode* last = nullptr;
        Time last_start = 0;
        Lags arrival;  ///< When the loads reach `next`.
        Time work_left = 0;
        double handicap = 0;
    };

    using Queued = std::pair<double, PartId>;  ///< A priority as of the part's arrival, and the part.

    struct MachineState {
        std::vector<Queued> queue;  ///< A heap.
        const Mode* last = nullptr;
        Time free = 0;
        Time backlog = 0;            ///< The work that is queued or on its way.
        double operations_left = 0;  ///< An operation counts in equal shares on all machines that may get it.
        bool is_called = false;
    };

    /// A moment, and the part that arrives then or, counted after the parts, the machine that is free.
    using Event = std::pair<Time, int>;

    void release(PartId id, Random& random) {
        const Part& part = problem_.instance().parts[id];
        for (OperationId operation = part.first_operation; operation < part.end_operation(); ++operation) {
            waiting_for_[operation] = static_cast<int>(problem_.instance().operations[operation].after.size());
            if (skipped_[operation]) continue;
            parts_[id].work_left += problem_.least_duration(operation);
            count_on_machines(operation, +1);
        }
        for (OperationId operation = part.first_operation; operation < part.end_operation(); ++operation) {
            if (problem_.instance().operations[operation].after.empty()) make_ready(operation);
        }
        random.shuffle(parts_[id].ready);
        parts_[id].handicap = rule_.noise * static_cast<double>(parts_[id].work_left) * random.below(1024) / 1024;
        send_on(id);
    }

    void count_on_machines(OperationId operation, double change) {
        const std::span<const Mode> own = modes(operation);
        for (const Mode& mode : own)
            machines_[mode.machine].operations_left += change / static_cast<double>(own.size());
    }

    /// Precedence passes through an operation that is skipped.
    void make_ready(OperationId operation) {
        if (skipped_[operation]) return free_successors(operation);
        parts_[problem_.part(operation)].ready.push_back(operation);
    }

    void free_successors(OperationId operation) {
        for (const OperationId later : problem_.successors(operation)) {
            if (--waiting_for_[later] == 0) make_ready(later);
        }
    }

    [[nodiscard]] std::span<const Mode> modes(OperationId operation) const {
        return assigned_.empty() ? problem_.modes(operation)
                                 : std::span(&problem_.mode(operation, assigned_[operation]), 1);
    }

    [[nodiscard]] Lags arrival(const PartState& part, const Mode& mode) const {
        if (part.last == nullptr) return {problem_.release(mode.operation), problem_.release(mode.operation)};
        const Lags lags = problem_.lags(*part.last, mode);
        return {part.last_start + lags.first_load, part.last_start + lags.never_dry};
    }

    /// Picks the part's next operation and machine: those that lose the least time by waiting and by being slow.
    void send_on(PartId id) {
        PartState& part = parts_[id];
        Time least = std::numeric_limits<Time>::max();
        std::size_t chosen = 0;
        for (std::size_t at = 0; at < std::min(part.ready.size(), most_ready_weighed); ++at) {
            for (const Mode& mode : modes(part.ready[at])) {
                const MachineState& machine = machines_[mode.machine];
                const Time start = std::max(machine.free + machine.backlog, arrival(part, mode).never_dry);
                const Time lost = start + mode.duration - problem_.least_duration(mode.operation);
                if (lost >= least) continue;
                least = lost;
                chosen = at;
                part.next = &mode;
            }
        }
        part.ready[chosen] = part.ready.back();
        part.ready.pop_back();
        part.arrival = arrival(part, *part.next);
        part.work_left -= problem_.least_duration(part.next->operation);
        machines_[part.next->machine].backlog += part.next->duration;
        events_.emplace(part.arrival.never_dry, id);
    }

    void arrive(PartId id, Time now) {
        const MachineId target = parts_[id].next->machine;
        MachineState& machine = machines_[target];
        machine.queue.emplace_back(urgency(id, now), id);
        std::ranges::push_heap(machine.queue);
        if (!std::exchange(machine.is_called, true)) {
            events_.emplace(std::max(now, machine.free), problem_.part_count() + target);
        }
    }

    [[nodiscard]] double urgency(PartId id, Time now) const {
        const PartState& part = parts_[id];
        const double lowered = rule_.duration_weight * static_cast<double>(part.next->duration) + part.handicap;
        if (!problem_.minimises_sum()) return static_cast<double>(part.work_left) - lowered;
        const PartCost cost = problem_.cost(id);
        const auto modified_due = static_cast<double>(std::max(part.work_left + part.next->duration, cost.due - now));
        // A part of no weight still needs a finite place in the queue.
        return -(modified_due + lowered) * problem_.mean_weight() / (static_cast<double>(cost.weight) + 0x1p-20);
    }

    [[nodiscard]] Time setup(const MachineState& machine, const Mode& mode) const {
        return machine.last == nullptr ? problem_.first_setup(mode) : setup_between(*machine.last, mode);
    }

    /// The work ahead of the part at its following machine, as far as that is known.
    [[nodiscard]] double backlog_after(OperationId operation, Time now) const {
        const std::span<const OperationId> successors = problem_.successors(operation);
        const double ample = ample_backlog * problem_.mean_duration();
        if (successors.empty()) return 0;
        if (successors.size() > 1 || skipped_[successors[0]] || modes(successors[0]).size() > 1) return ample / 2;
        const MachineState& following = machines_[modes(successors[0]).front().machine];
        return std::min(ample, static_cast<double>(following.backlog + std::max<Time>(following.free - now, 0)));
    }

    /// Setups weigh less towards the end, when the parts with much work left must get on.
    [[nodiscard]] double priority(const MachineState& machine, PartId id, Time now) const {
        const Mode& mode = *parts_[id].next;
        double priority =
            urgency(id, now) - rule_.setup_weight * machine.operations_left * static_cast<double>(setup(machine, mode));
        if (rule_.backlog_weight > 0) priority -= rule_.backlog_weight * backlog_after(mode.operation, now);
        return priority;
    }

    void serve(MachineId id, Time now) {
        MachineState& machine = machines_[id];
        std::vector<Queued>& queue = machine.queue;
        const auto weighed = std::span(queue).first(std::min(queue.size(), most_queued_weighed));
        Queued* first = nullptr;
        double highest = 0;
        for (Queued& queued : weighed) {
            const double own = priority(machine, queued.second, now);
            if (first != nullptr && own <= highest) continue;
            first = &queued;
            highest = own;
        }
        // An entry leaves the middle of a heap by way of its top.
        first->first = std::numeric_limits<double>::infinity();
        std::push_heap(queue.data(), first + 1);
        std::ranges::pop_heap(queue);
        const PartId part = queue.back().second;
        queue.pop_back();
        book(part, machine);
        machine.is_called = !queue.empty();
        if (machine.is_called) events_.emplace(machine.free, problem_.part_count() + id);
    }

    void book(PartId id, MachineState& machine) {
        PartState& part = parts_[id];
        const Mode& mode = *part.next;
        const Time set_up = setup(machine, mode);
        part.last_start = std::max(
            {machine.free + set_up, part.arrival.first_load + problem_.attached(set_up), part.arrival.never_dry});
        part.last = machine.last = &mode;
        machine.free = part.last_start + mode.duration;
        machine.backlog -= mode.duration;
        count_on_machines(mode.operation, -1);
        result_.solution.order.push_back(mode.operation);
        result_.solution.machine[mode.operation] = mode.machine;
        result_.score.makespan = std::max(result_.score.makespan, machine.free);
        free_successors(mode.operation);
        if (!part.ready.empty()) return send_on(id);
        if (problem_.minimises_sum()) result_.score.value += problem_.cost(id).at(machine.free);
    }

    const Problem& problem_;
    const DispatchRule& rule_;
    const Skipped& skipped_;
    const std::vector<MachineId>& assigned_;
    std::vector<PartState> parts_;
    std::vector<MachineState> machines_;
    std::vector<int> waiting_for_;  ///< By operation, its predecessors that are neither booked nor passed over.
    std::priority_queue<Event, std::vector<Event>, std::greater<>> events_;
    ScoredSolution result_;
};

}  // namespace

ScoredSolution dispatch(const Problem& problem, const DispatchRule& rule, const Skipped& skipped,
                        const std::vector<MachineId>& machine, Random& random) {
    return Simulation(problem, rule, skipped, machine).run(random);
}

}  // namespace isleplan::memetic
