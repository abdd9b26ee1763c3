#include "search/memetic/network/rules.hpp"

#include <algorithm>

#include "model/staffing.hpp"

namespace isleplan::memetic::network {

Rules::Rules(const Problem& problem)
    : problem_(problem),
      remainder_(*problem.remainder()),
      hours_(problem.timing().machine_hours()),
      quick_hours_(hours_.all().size()),
      change_cost_(remainder_.change_cost().each),
      setup_mode_(problem.instance().setup_mode),
      has_calendars_(problem.has(Feature::calendars)),
      has_transport_(problem.has(Feature::transport)) {
    const Instance& instance = problem.instance();
    for (OperationId id = 0; id < problem.operation_count(); ++id) {
        const Fixed* fixed = instance.fixed_of(id);
        fixed_start_.push_back(fixed == nullptr ? forever : fixed->start);
        is_unbroken_.push_back(instance.operations[id].unbroken ? 1 : 0);
        add_modes(id);
        add_unassigned(id);
    }
    for (WorkerId worker = 0; worker < instance.worker_count(); ++worker)
        worker_available_.push_back(remainder_.worker_free(worker));
    for (const StaffedMode& mode : std::span(modes_).first(remainder_.has_facts() ? modes_.size() : 0)) {
        after_facts_.push_back({remainder_.own_arrival(mode.operation, staffing(mode)),
                                remainder_.arrival_of_finished(mode.operation, staffing(mode))});
    }
    add_components();
    if (change_cost_ > 0) add_old_places();
    measure_capacity();
}

const QuickHours* Rules::quick_hours(int number) {
    std::optional<QuickHours>& own = quick_hours_[number];
    return own ? &*own
               : &own.emplace(problem_.timing().quick_hours(hours_.all()[number], problem_.reduction().horizon));
}

void Rules::add_modes(OperationId operation) {
    const Instance& instance = problem_.instance();
    const Operation& source = instance.operations[operation];
    const bool has_unbroken = has_calendars_ && (source.unbroken || instance.unbroken_setups);
    for (const Mode& plain : problem_.modes(operation)) {
        const MachineId id = problem_.reduction().machines[plain.machine];
        const Machine& machine = instance.machines[id];
        for_each_staffing(instance, source, *source.on(id), [&](Staffing one) {
            if (pool(one.worker).front() != one.worker) return;
            has_pools_ |= pool(one.worker).size() > 1;
            const Mode own = problem_.timing().mode(operation, {id, one.unit_time}, plain.machine);
            modes_.push_back({own, quick_hours(hours_.number(id, machine.unattended ? none : one.worker)),
                              quick_hours(hours_.number(id, one.worker)),
                              work_to_hand_over(instance, instance.part_of(operation), own.duration),
                              std::max(machine.available_from, is_fixed(operation) ? 0 : instance.now), one.worker,
                              !machine.unattended, !has_unbroken && !is_fixed(operation)});
        });
    }
    std::ranges::stable_sort(std::span(modes_).subspan(first_mode_.back()), {}, &Mode::duration);
    first_mode_.push_back(static_cast<int>(modes_.size()));
}

void Rules::add_unassigned(OperationId operation) {
    StaffedMode& mode = unassigned_.emplace_back(modes(operation).front());
    mode.available = std::ranges::min(modes(operation), {}, &StaffedMode::available).available;
    mode.machine = mode.pool = none;
    mode.hours = mode.setup_hours = &never_closed_;
    mode.is_free_to_start = true;
}

void Rules::add_components() {
    users_.resize(problem_.part_count());
    for (OperationId id = 0; id < problem_.operation_count(); ++id) {
        for (const PartId part : components_.emplace_back(problem_.instance().operations[id].needs))
            users_[part].push_back(id);
    }
    const auto is_certain = [&](OperationId id) { return problem_.choices().is_certain(id); };
    for (PartId part = 0; part < problem_.part_count(); ++part) {
        if (std::ranges::none_of(users_[part], is_certain)) products_.push_back(part);
    }
}

void Rules::add_old_places() {
    const std::vector<MachineId>& machines = problem_.reduction().machines;
    for (OperationId id = 0; id < problem_.operation_count(); ++id) {
        OldPlace& place = old_places_.emplace_back(remainder_.change_cost().places[remainder_.in_source(id)]);
        const auto own = std::ranges::lower_bound(machines, place.machine);
        const bool is_left = own != machines.end() && *own == place.machine;
        place.machine = is_left ? static_cast<MachineId>(own - machines.begin()) : OldPlace::gone;
    }
}

/// Each worker keeps one machine going, and the others run by themselves.
void Rules::measure_capacity() {
    std::vector<bool> runs_alone(problem_.machine_count(), false);
    std::vector<bool> is_counted(problem_.instance().workers.size(), false);
    int count = 0;
    for (const StaffedMode& mode : modes_) {
        if (mode.pool == none || !mode.is_attended) {
            count += runs_alone[mode.machine] ? 0 : 1;
            runs_alone[mode.machine] = true;
        } else if (!is_counted[mode.pool]) {
            count += static_cast<int>(pool(mode.pool).size());
            is_counted[mode.pool] = true;
        }
    }
    capacity_ = std::min(count, problem_.machine_count());
}

const StaffedMode& Rules::mode(OperationId operation, MachineId machine, WorkerId worker) const {
    const WorkerId first = pool(worker).front();
    return *std::ranges::find_if(modes(operation),
                                 [&](const StaffedMode& one) { return one.machine == machine && one.pool == first; });
}

Staffing Rules::staffing(const StaffedMode& mode) const {
    return {problem_.reduction().machines[mode.machine], mode.pool,
            mode.duration / problem_.instance().part_of(mode.operation).lot};
}

Unbroken Rules::unbroken(const StaffedMode& mode, Time setup) const {
    return {problem_.timing().setups_are_unbroken() ? setup : 0, is_unbroken_[mode.operation] != 0 ? mode.duration : 0};
}

Time Rules::start_with_demands(const StaffedMode& mode, Time free, Time setup, Lags arrival) const {
    const Time ready = earliest_start(hours_of(mode), free, setup, arrival, setup_mode_);
    if (!is_fixed(mode.operation)) return first_fit(hours_of(mode), ready, unbroken(mode, setup));
    return fixed_fit(hours_of(mode), ready, unbroken(mode, setup), open_time(mode, fixed_start_[mode.operation]));
}

Time Rules::latest_with_demands(const StaffedMode& mode, Time setup, Time latest) const {
    if (is_fixed(mode.operation)) return std::min(latest, open_time(mode, fixed_start_[mode.operation]));
    return last_fit(*mode.hours, latest, unbroken(mode, setup));
}

}  // namespace isleplan::memetic::network
