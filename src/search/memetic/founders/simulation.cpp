#include "search/memetic/founders/simulation.hpp"

#include <algorithm>
#include <functional>
#include <limits>
#include <numeric>
#include <queue>
#include <tuple>
#include <utility>

#include "search/memetic/founders/dispatch_queue.hpp"
#include "search/memetic/problem/frontier.hpp"

namespace isleplan::memetic {
namespace {

/// A machine weighs the setups of at most this many operations, and a part this many of those that are ready.
constexpr std::size_t most_waiting_weighed = 256;
constexpr std::size_t most_ready_weighed = 16;
/// A backlog of more mean durations than this is as good as any at keeping a machine busy.
constexpr double ample_backlog = 4;
constexpr int events_between_polls = 1'000;
/// So many parts at a time keep the machines busy.
constexpr int hasty_parts_per_machine = 16;

class Simulation {
public:
    Simulation(const Problem& problem, const DispatchRule& rule, const Skipped& skipped,
               std::span<const MachineId> machine)
        : problem_(problem),
          rule_(rule),
          skipped_(skipped),
          assigned_(machine),
          frontier_(problem),
          parts_(problem.part_count()),
          machines_(problem.machine_count()),
          waiting_for_(problem.operation_count()),
          solution_{{}, std::vector<MachineId>(problem.operation_count(), none)} {
        solution_.order.reserve(problem.operation_count());
    }

    /// Returns false after a halt.
    bool run(Random& random, const Halt& halt) {
        for (PartId part = 0; part < problem_.part_count(); ++part) release(part, random);
        for (std::int64_t count = 0; !events_.empty(); ++count) {
            if (count % events_between_polls == 0 && halt()) return false;
            const Event event = events_.top();
            events_.pop();
            event.arriving != nullptr ? arrive(*event.arriving, event.moment) : serve(event.machine, event.moment);
        }
        return true;
    }

    /// Batch after batch, by due date, the parts take turns with their next operations.
    void book_the_rest() {
        std::vector<PartId> parts(parts_.size());
        std::iota(parts.begin(), parts.end(), 0);
        if (rule_.by_due_dates) std::ranges::stable_sort(parts, {}, [&](PartId id) { return problem_.cost(id).due; });
        const auto is_done = [&](PartId id) { return solution_.machine[parts_[id].next->operation] != none; };
        const std::ptrdiff_t batch_size = hasty_parts_per_machine * std::ssize(machines_);
        for (auto next = parts.begin(); next != parts.end();) {
            std::vector<PartId> batch(next, next + std::min(batch_size, parts.end() - next));
            next += std::ssize(batch);
            for (std::erase_if(batch, is_done); !batch.empty(); std::erase_if(batch, is_done)) {
                for (const PartId id : batch) book(*parts_[id].next);
            }
        }
    }

    ScoredSolution result() && {
        if (!frontier_.keeps_fixed_starts()) return scored(problem_, std::move(solution_));
        return {std::move(solution_), frontier_.score()};
    }

private:
    struct PartState {
        std::vector<OperationId> ready;
        const Mode* next = nullptr;  ///< Where its next operation should end soonest.
        Time work_left = 0;          ///< After that operation.
    };

    struct MachineState {
        DispatchQueue queue;
        Time backlog = 0;            ///< The work that waits or is on its way.
        double operations_left = 0;  ///< An operation counts in equal shares on all machines that may get it.
        bool is_called = false;
    };

    /// A machine is free, or a lot arrives. Arrivals come first, since they have no machine.
    struct Event {
        Time moment = 0;
        MachineId machine = none;
        const Mode* arriving = nullptr;

        bool operator>(const Event& other) const {
            return std::tie(moment, machine, arriving) > std::tie(other.moment, other.machine, other.arriving);
        }
    };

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
        send_on(parts_[id]);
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

    /// Picks the part's next operation and machine: those that lose the least time by waiting and by being slow.
    void send_on(PartState& part) {
        Time least = std::numeric_limits<Time>::max();
        std::size_t chosen = 0;
        for (std::size_t at = 0; at < std::min(part.ready.size(), most_ready_weighed); ++at) {
            for (const Mode& mode : modes(part.ready[at])) {
                const Time end = frontier_.end_after(mode, machines_[mode.machine].backlog);
                const Time lost = end - problem_.least_duration(mode.operation);
                if (lost >= least) continue;
                least = lost;
                chosen = at;
                part.next = &mode;
            }
        }
        part.ready[chosen] = part.ready.back();
        part.ready.pop_back();
        part.work_left -= problem_.least_duration(part.next->operation);
        machines_[part.next->machine].backlog += part.next->duration;
        for (const Mode& mode : rule_.shares_queues ? modes(part.next->operation) : std::span(part.next, 1)) {
            events_.push({frontier_.ready(mode), none, &mode});
        }
    }

    void arrive(const Mode& mode, Time now) {
        MachineState& machine = machines_[mode.machine];
        machine.queue.add({&mode, leeway(mode)});
        if (!std::exchange(machine.is_called, true))
            events_.push({std::max(now, frontier_.free(mode.machine)), mode.machine});
    }

    [[nodiscard]] Leeway leeway(const Mode& mode) const {
        const PartId part = problem_.part(mode.operation);
        const Time work_left = parts_[part].work_left;
        const double added = rule_.duration_weight * static_cast<double>(mode.duration);
        if (!rule_.by_due_dates) {
            return {added - static_cast<double>(work_left + (rule_.deliveries.empty() ? 0 : rule_.deliveries[part]))};
        }
        const PartCost cost = problem_.cost(part);
        const auto work = static_cast<double>(work_left + mode.duration);
        // The floor of 1 keeps even a part of no length and no weight behind all that have a weight.
        if (cost.weight == 0) return {.floor = 1 + work, .weight = 0x1p-130};
        return {work + added, static_cast<double>(cost.due) + added, static_cast<double>(cost.weight)};
    }

    /// The work ahead of the part at its following machine, as far as that is known.
    [[nodiscard]] double backlog_after(OperationId operation, Time now) const {
        const std::span<const OperationId> successors = problem_.successors(operation);
        const double ample = ample_backlog * problem_.mean_duration();
        if (successors.empty()) return 0;
        if (successors.size() > 1 || skipped_[successors[0]] || modes(successors[0]).size() > 1) return ample / 2;
        const MachineId following = modes(successors[0]).front().machine;
        const Time backlog = machines_[following].backlog + std::max<Time>(frontier_.free(following) - now, 0);
        return std::min(ample, static_cast<double>(backlog));
    }

    /// Setups weigh less towards the end, when the parts with much work left must get on.
    [[nodiscard]] double penalty(const Mode& mode, Time now) const {
        double time =
            rule_.setup_weight * machines_[mode.machine].operations_left * static_cast<double>(frontier_.setup(mode));
        if (rule_.backlog_weight > 0) time += rule_.backlog_weight * backlog_after(mode.operation, now);
        return rule_.by_due_dates ? time / problem_.mean_weight() : time;
    }

    void serve(MachineId id, Time now) {
        MachineState& machine = machines_[id];
        const Mode& mode =
            machine.queue.take(now, most_waiting_weighed, [&](const Mode& one) { return penalty(one, now); });
        // Where queues are shared, another machine may have taken it.
        if (solution_.machine[mode.operation] == none) book(mode);
        machine.is_called = !machine.queue.empty();
        if (machine.is_called) events_.push({std::max(now, frontier_.free(id)), id});
    }

    void book(const Mode& mode) {
        PartState& part = parts_[problem_.part(mode.operation)];
        frontier_.append(mode);
        machines_[part.next->machine].backlog -= part.next->duration;
        count_on_machines(mode.operation, -1);
        solution_.order.push_back(mode.operation);
        solution_.machine[mode.operation] = mode.machine;
        free_successors(mode.operation);
        if (!part.ready.empty()) send_on(part);
    }

    const Problem& problem_;
    const DispatchRule& rule_;
    const Skipped& skipped_;
    std::span<const MachineId> assigned_;
    Frontier frontier_;
    std::vector<PartState> parts_;
    std::vector<MachineState> machines_;
    std::vector<int> waiting_for_;  ///< By operation, its predecessors that are neither booked nor passed over.
    std::priority_queue<Event, std::vector<Event>, std::greater<>> events_;
    Solution solution_;
};

}  // namespace

std::optional<ScoredSolution> simulate(const Problem& problem, const DispatchRule& rule, const Skipped& skipped,
                                       std::span<const MachineId> machine, Random& random, const Halt& halt) {
    if (halt()) return std::nullopt;
    Simulation simulation(problem, rule, skipped, machine);
    if (!simulation.run(random, halt)) return std::nullopt;
    return std::move(simulation).result();
}

ScoredSolution simulate_to_the_end(const Problem& problem, const DispatchRule& rule, const Skipped& skipped,
                                   Random& random, const Halt& halt) {
    Simulation simulation(problem, rule, skipped, {});
    if (!simulation.run(random, halt)) simulation.book_the_rest();
    return std::move(simulation).result();
}

}  // namespace isleplan::memetic
