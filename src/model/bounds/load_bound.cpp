// No machine's load exceeds the makespan, so neither does any weighted mean of the loads, and that mean is least when
// each operation takes the machine where it weighs least, and each part the plan that then weighs least. Any weights
// give a valid bound; raising those of the overloaded machines approaches the best one, the optimum of the linear
// relaxation. With calendars, it is a machine's open time up to the makespan that its load cannot exceed.
#include "model/bounds/load_bound.hpp"

#include <algorithm>
#include <map>
#include <vector>

#include "model/plans/plans.hpp"

namespace isleplan {
namespace {

using Wide = __int128_t;
constexpr Time full_weight = Time{1} << 20;

/// An operation's duration on one machine, with the least setup that can lead to it.
struct Work {
    MachineId machine = none;
    Time time = 0;
};

struct Loads {
    std::vector<std::vector<Work>> alternatives;  ///< Indexed by operation.
    std::vector<Time> overhead;  ///< Each machine's idle time, less the setup that its first operation is spared.
};

/// Returns for each family the least setup in a matrix that leads to it from another operation.
std::vector<Time> least_setups(const Table& table, const std::vector<int>& members) {
    std::vector<Time> least(members.size(), table.longest());
    for (FamilyId from = 0; from < table.size(); ++from) {
        for (FamilyId to = 0; to < table.size(); ++to) {
            if (members[from] > (from == to ? 1 : 0)) least[to] = std::min(least[to], table(from, to));
        }
    }
    return least;
}

Loads least_loads(const Instance& instance, const MachineHours& hours, const ChoiceTree& tree,
                  std::span<const Margins> margins, Time known) {
    std::vector<int> members(instance.families.size(), 0);
    for (const Operation& operation : instance.operations) ++members[operation.family];
    std::map<const Table*, std::vector<Time>> setups_by_matrix;
    const auto least_setup = [&](MachineId machine, FamilyId family) {
        const Table& table = instance.setup_table(machine);
        if (!table.is_matrix()) return table.longest();
        std::vector<Time>& least = setups_by_matrix[&table];
        if (least.empty()) least = least_setups(table, members);
        return least[family];
    };

    Loads loads{std::vector<std::vector<Work>>(instance.operations.size()), {}};
    std::vector<Margins> idle(instance.machines.size(), {unbounded, unbounded});
    std::vector<bool> surely_used(instance.machines.size(), false);
    for (OperationId id = 0; id < instance.operation_count(); ++id) {
        const Operation& operation = instance.operations[id];
        for (const auto [machine, unit_time] : operation.alternatives) {
            const Time change = least_setup(machine, operation.family);
            const Time setup = change + operation.own_setup(machine);
            const Time free = hours[machine].open_before(instance.machines[machine].available_from);
            const Time begin = std::max(hours[machine].open_before(margins[id].head) - setup, free - change);
            // A tail may pass while the machine is closed.
            const Time tail = hours[machine].is_always_open() ? margins[id].tail : 0;
            loads.alternatives[id].push_back({machine, instance.parts[operation.part].lot * unit_time + setup});
            idle[machine] = {std::min(idle[machine].head, begin), std::min(idle[machine].tail, tail)};
            if (operation.alternatives.size() == 1 && tree.is_certain(id)) surely_used[machine] = true;
        }
    }
    for (MachineId machine = 0; machine < instance.machine_count(); ++machine) {
        const Time overhead = idle[machine].head == unbounded ? 0 : idle[machine].head + idle[machine].tail;
        // A machine that stays unused has no overhead, but is open at least until the makespan that is known.
        loads.overhead.push_back(surely_used[machine] ? overhead
                                                      : std::min(overhead, hours[machine].open_before(known)));
    }
    return loads;
}

Work lightest(const std::vector<Work>& alternatives, const std::vector<Time>& weight) {
    return std::ranges::min(alternatives, {}, [&](Work work) { return Wide{weight[work.machine]} * work.time; });
}

/// What the parts skip when each takes the plan that weighs least.
Skipped lightest_plans(const Instance& instance, const ChoiceTree& tree, const Loads& loads,
                       const std::vector<Time>& weight) {
    std::vector<Wide> cost(instance.has_choices() ? loads.alternatives.size() : 0);
    for (std::size_t id = 0; id < cost.size(); ++id) {
        const Work work = lightest(loads.alternatives[id], weight);
        cost[id] = Wide{weight[work.machine]} * work.time;
    }
    return skipped_by(instance, cheapest_picks(tree, cost));
}

/// The machines' loads when each operation that is done goes where it weighs least.
std::vector<Time> lightest_loads(const Loads& loads, const Skipped& skipped, const std::vector<Time>& weight) {
    std::vector<Time> load = loads.overhead;
    for (std::size_t id = 0; id < skipped.size(); ++id) {
        if (skipped[id]) continue;
        const Work work = lightest(loads.alternatives[id], weight);
        load[work.machine] += work.time;
    }
    return load;
}

Time weighted_mean_rounded_up(const std::vector<Time>& load, const std::vector<Time>& weight) {
    Wide sum = 0;
    Wide total_weight = 0;
    for (std::size_t machine = 0; machine < load.size(); ++machine) {
        sum += Wide{weight[machine]} * load[machine];
        total_weight += weight[machine];
    }
    return static_cast<Time>((sum + total_weight - 1) / total_weight);
}

/// The first moment by which the machines' weighted open time covers their weighted loads, whose `mean` is given.
Time time_for(const std::vector<Time>& load, const std::vector<Time>& weight, const MachineHours& hours, Time mean) {
    return first_moment(mean, [&](Time moment) {
        Wide spare = 0;
        for (MachineId machine = 0; machine < std::ssize(load); ++machine)
            spare += Wide{weight[machine]} * (hours[machine].open_before(moment) - load[machine]);
        return spare >= 0;
    });
}

/// Raises the weights of overloaded machines and lowers the others, each by at most 1 / `damping` of itself.
void reweigh(std::vector<Time>& weight, const std::vector<Time>& load, const MachineHours& hours, Time makespan,
             Time mean, int damping) {
    for (MachineId machine = 0; machine < std::ssize(weight); ++machine) {
        const Time overload = std::clamp(load[machine] - hours[machine].open_before(makespan), -mean, mean);
        weight[machine] += static_cast<Time>(Wide{weight[machine]} * overload / mean / damping);
    }
    const Time heaviest = std::ranges::max(weight);
    for (Time& one : weight) one = one * full_weight / heaviest;
}

}  // namespace

Time load_bound(const Instance& instance, const MachineHours& hours, const ChoiceTree& tree,
                std::span<const Margins> margins, Time known) {
    const Loads loads = least_loads(instance, hours, tree, margins, known);
    std::vector<Time> weight(instance.machines.size(), 0);  // A machine that can do nothing keeps the weight 0.
    std::size_t alternatives = 0;
    for (const std::vector<Work>& of_one : loads.alternatives) {
        for (const Work work : of_one) weight[work.machine] = full_weight;
        alternatives += of_one.size();
    }
    const auto used = static_cast<std::size_t>(std::ranges::count(weight, full_weight));
    const std::size_t lookups = instance.calendars.empty() ? 1 : 100;
    const int rounds = static_cast<int>(std::clamp<std::size_t>(4'000'000 / (alternatives + used * lookups), 1, 200));

    Time bound = 0;
    for (int round = 0; round < rounds; ++round) {
        const std::vector<Time> load = lightest_loads(loads, lightest_plans(instance, tree, loads, weight), weight);
        const Time mean = weighted_mean_rounded_up(load, weight);
        const Time makespan = instance.calendars.empty() ? mean : time_for(load, weight, hours, mean);
        bound = std::max(bound, makespan);
        reweigh(weight, load, hours, std::max<Time>(makespan, 1), std::max<Time>(mean, 1), 2 + round / 4);
    }
    return bound;
}

}  // namespace isleplan
