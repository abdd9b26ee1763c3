#include "model/bounds/modes.hpp"

#include <algorithm>
#include <set>

#include "model/staffing.hpp"
#include "model/workers/pools.hpp"

namespace isleplan::bounds {
namespace {

constexpr std::size_t most_staffings = 2'000'000;
constexpr std::size_t most_pause_lookups = 20'000;

bool has_few_staffings(const Instance& instance) {
    std::size_t staffings = 0;
    for (const Operation& operation : instance.operations) {
        staffings += operation.times_by_worker.size();
        for (const Alternative& own : operation.alternatives)
            staffings += instance.machines[own.machine].workers.size();
    }
    return staffings <= most_staffings;
}

/// Hours that are open whenever one of `some` is. They have the common pauses that `steps` find after `from`.
Hours open_with_any(std::span<const Hours> all, const std::set<int>& some, Time from, std::size_t steps) {
    const auto always = std::make_shared<const Cycle>(1, std::vector{Span{0, 1}});
    const auto never = std::make_shared<const Cycle>(1, std::span<const Span>());
    std::vector<Hours::Piece> pieces{{0, always}};
    for (Time moment = std::max<Time>(from, 1); steps > 0 && moment < forever / 2; --steps) {
        Time opens = forever;
        Time closes = forever;
        for (const int number : some) {
            const Time open_time = all[number].open_before(moment);
            const Time next = all[number].moment_at(open_time);
            const Time until = all[number].stretch(open_time).until;
            if (next < opens) closes = next;
            opens = std::min(opens, next);
            if (next == opens) closes = std::max(closes, until >= forever ? forever : next + until - open_time);
        }
        if (opens > moment) pieces.insert(pieces.end(), {{moment, never}, {opens, always}});
        moment = closes;
    }
    return pieces.size() == 1 ? Hours() : Hours(std::move(pieces));
}

}  // namespace

Modes::Modes(const Instance& instance, const MachineHours& hours) {
    for (MachineId machine = 0; machine < instance.machine_count(); ++machine) resources_.push_back({&hours[machine]});
    const Pools pools(instance, hours);
    const bool has_workers = !instance.workers.empty() && has_few_staffings(instance);
    std::vector<int> resource_of(instance.workers.size(), none);
    std::vector<WorkerId> leaders;
    for (WorkerId worker = 0; has_workers && worker < instance.worker_count(); ++worker) {
        if (!pools.leads(worker)) continue;
        for (const WorkerId member : pools.of(worker)) resource_of[member] = static_cast<int>(resources_.size());
        resources_.push_back({nullptr, static_cast<int>(pools.of(worker).size())});
        leaders.push_back(worker);
    }
    for (OperationId id = 0; id < instance.operation_count(); ++id) {
        const Operation& operation = instance.operations[id];
        const auto add = [&](Staffing one) {
            if (!pools.leads(one.worker)) return;
            const Time setup = operation.own_setup(one.machine);
            const int number = hours.number(one.machine, instance.machines[one.machine].unattended ? none : one.worker);
            modes_.push_back({id, one.machine, one.worker == none ? none : resource_of[one.worker], number, setup,
                              setup + instance.part_of(id).lot * one.unit_time});
        };
        for (const Alternative own : operation.alternatives)
            has_workers ? for_each_staffing(instance, operation, own, add) : add({own.machine, none, own.unit_time});
        first_.push_back(size());
    }
    add_pool_hours(instance, hours, leaders);
}

/// A pool works only while it is open together with one of its machines.
void Modes::add_pool_hours(const Instance& instance, const MachineHours& hours, std::span<const WorkerId> leaders) {
    if (leaders.empty()) return;
    std::vector<std::set<int>> joint(leaders.size());
    for (const Mode& mode : modes_) {
        const int pool = mode.pool - instance.machine_count();
        if (mode.pool == none || (instance.machines[mode.machine].unattended && mode.setup == 0)) continue;
        joint[pool].insert(hours.number(mode.machine, leaders[pool]));
    }
    const Time from = std::ranges::min(instance.machines, {}, &Machine::available_from).available_from;
    for (std::size_t pool = 0; pool < leaders.size(); ++pool) {
        const std::set<int>& own = joint[pool];
        const auto repeats = [&](int number) {
            return !hours.all()[number].is_always_open() && hours.all()[number].regular().open() > 0;
        };
        const bool has_pauses = !own.empty() && std::ranges::all_of(own, repeats);
        const std::size_t steps =
            has_pauses ? std::min<std::size_t>(most_pause_lookups / leaders.size() / own.size(), 200) : 0;
        resources_[instance.machines.size() + pool].hours =
            own.size() == 1 ? &hours.all()[*own.begin()]
                            : &pool_hours_.emplace_back(open_with_any(hours.all(), own, from, steps));
    }
}

}  // namespace isleplan::bounds
