#include "search/memetic/problem/timing.hpp"

namespace isleplan::memetic {
namespace {

/// The tables of all hours together hold at most so many stretches, and one at most the second number.
constexpr int most_stretches = 1 << 19;
constexpr int most_stretches_of_one = 1 << 14;

// A table that holds a single number maps every row and every column to that number.
const Time* row(const Table& table, int from) {
    return table.cells().data() + static_cast<std::size_t>(from) * table.size();
}
int column(const Table& table, int to) { return table.is_matrix() ? to : 0; }

Time first_possible_start(const Instance& instance) {
    const Time release = std::ranges::min(instance.parts, {}, &Part::release).release;
    const Time available = std::ranges::min(instance.machines, {}, &Machine::available_from).available_from;
    return std::max({release, available, instance.now});
}

}  // namespace

Timing::Timing(const Instance& instance, const Remainder* remainder, const Reduction& reduction)
    : instance_(&instance),
      remainder_(remainder),
      machine_hours_(instance),
      outset_(remainder == nullptr ? 0 : first_possible_start(instance)),
      no_setups_(instance.families.size() + 1, 0),
      setup_mode_(reduction.features.has(Feature::setups) ? instance.setup_mode : SetupMode::detached),
      has_lags_(reduction.features.has(Feature::transport) || reduction.features.has(Feature::overlap)),
      has_releases_(reduction.features.has(Feature::releases) || reduction.features.has(Feature::facts)),
      varies_(reduction.features.has(Feature::calendars) || reduction.features.has(Feature::fixed_starts)) {
    require_support(reduction.features, supported, "the memetic search's timing");
    for (const MachineId id : reduction.machines) {
        const Machine& machine = instance.machines[id];
        const Plant& plant = instance.plants[machine.plant];
        const int place = id - plant.first_machine;
        sites_.push_back({.plant = machine.plant,
                          .column_within = column(plant.transport, place),
                          .column_between = column(instance.plant_transport, machine.plant),
                          .within = row(plant.transport, place),
                          .between = row(instance.plant_transport, machine.plant),
                          .available_from = machine_hours_[id].open_before(machine.available_from),
                          .first_setups = machine.initial_family == none
                                              ? no_setups_.data()
                                              : row(instance.setup_table(id), machine.initial_family),
                          .now = machine_hours_[id].open_before(instance.now),
                          .in_instance = id});
    }
    if (!varies_) return;
    add_hours(reduction);
    add_demands();
}

QuickHours Timing::quick_hours(const Hours& hours, Time horizon) const {
    const auto stretches = static_cast<int>(most_stretches / machine_hours_.all().size());
    return {hours, {outset_, horizon}, std::clamp(stretches, 1, most_stretches_of_one)};
}

void Timing::add_hours(const Reduction& reduction) {
    std::vector<const QuickHours*> built(machine_hours_.distinct().size(), nullptr);
    quick_hours_.reserve(built.size());
    for (Site& site : sites_) {
        const QuickHours*& own = built[machine_hours_.number(site.in_instance)];
        if (own == nullptr)
            own = &quick_hours_.emplace_back(quick_hours(machine_hours_[site.in_instance], reduction.horizon));
        site.hours = own;
    }
}

void Timing::add_demands() {
    for (OperationId id = 0; id < instance_->operation_count(); ++id) {
        const Fixed* fixed = instance_->fixed_of(id);
        const bool is_unbroken = instance_->operations[id].unbroken;
        demands_.push_back(
            {.fixed_start = fixed == nullptr ? forever : machine_hours_[fixed->machine].open_before(fixed->start),
             .is_unbroken = is_unbroken,
             .is_free_to_start = fixed == nullptr && !is_unbroken && !setups_are_unbroken() && instance_->now == 0});
    }
}

Time Timing::mean_open_time(Time moment) const {
    if (!varies_) return moment - outset_;
    __int128_t sum = 0;
    for (const Site& site : sites_) sum += site.hours->open_before(moment) - site.hours->open_before(outset_);
    return static_cast<Time>(sum / std::ssize(sites_));
}

Time Timing::fit_demands(const Mode& mode, Time setup, Time ready) const {
    const Time fixed = demands_[mode.operation].fixed_start;
    if (fixed != forever) return fixed_fit(hours(mode.machine), ready, unbroken(mode, setup), fixed);
    return first_fit(hours(mode.machine), std::max(ready, sites_[mode.machine].now + setup), unbroken(mode, setup));
}

Time Timing::latest_fit_demands(const Mode& mode, Time setup, Time latest) const {
    if (has_fixed_start(mode.operation)) return std::min(latest, demands_[mode.operation].fixed_start);
    return last_fit(hours(mode.machine), latest, unbroken(mode, setup));
}

Time Timing::latest_start(const Mode& before, const Mode& next, Time latest, Time setup) const {
    const QuickHours& from = hours(before.machine);
    const QuickHours& to = hours(next.machine);
    const bool is_near = before.machine == next.machine;
    const Time lag = before.wait + (is_near ? 0 : transport(before.machine, next.machine));
    if (lag == 0 && &from == &to) return latest - start(setup, arrival(&before, next));
    const auto done_by = [&](Time needed) { return from.open_before(to.moment_at(needed) - lag); };
    const Time for_first = done_by(setups_are_attached() ? latest - setup : latest);
    if (is_near || before.zone != next.zone) return for_first - before.duration;
    return std::min(for_first - before.first_load, done_by(latest + next.all_but_last) - before.duration);
}

Mode Timing::mode(OperationId operation, Alternative alternative, MachineId machine) const {
    const Part& part = instance_->part_of(operation);
    const Operation& source = instance_->operations[operation];
    const Table& setups = instance_->setup_table(alternative.machine);
    const int zone = part.unit_load < part.lot ? plant(machine) : -1 - machine;
    return {lot_work(part, alternative.unit_time),
            row(setups, source.family),
            column(setups, source.family),
            machine,
            operation,
            zone,
            source.own_setup(alternative.machine),
            source.wait};
}

}  // namespace isleplan::memetic
