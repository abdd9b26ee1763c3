#include "search/memetic/problem/problem.hpp"

#include <limits>

#include "model/limits.hpp"

namespace isleplan::memetic {
namespace {

// A table that holds a single number maps every row and every column to that number.
const Time* row(const Table& table, int from) {
    return table.cells().data() + static_cast<std::size_t>(from) * table.size();
}
int column(const Table& table, int to) { return table.is_matrix() ? to : 0; }

bool any_setup(const Instance& instance) {
    return instance.setup_times.longest() > 0 || std::ranges::any_of(instance.machines, [](const Machine& machine) {
               return machine.setup_times && machine.setup_times->longest() > 0;
           });
}

bool any_transport_or_overlap(const Instance& instance) {
    return instance.plant_transport.longest() > 0 ||
           std::ranges::any_of(instance.plants, [](const Plant& plant) { return plant.transport.longest() > 0; }) ||
           std::ranges::any_of(instance.parts, [](const Part& part) { return part.unit_load < part.lot; });
}

/// The words of ones, and as many of zeros, from which a chain's operations take their rows of ancestors.
constexpr std::int64_t chain_words = limits::operations_per_part / 64 + 1;

bool is_listed_chain(const Instance& instance, const Part& part) {
    for (OperationId id = part.first_operation + 1; id < part.end_operation(); ++id) {
        if (std::ranges::count(instance.operations[id].after, id - 1) == 0) return false;
    }
    return true;
}

}  // namespace

bool is_job_shop(const Instance& instance, Objective objective) {
    if (objective != Objective::makespan || instance.has_choices()) return false;
    // The score of a move adds a head to a tail, and each may come close to the horizon.
    constexpr Time longest_horizon = std::numeric_limits<std::int32_t>::max() / 3;
    const auto has_one_machine = [](const Operation& operation) { return operation.alternatives.size() == 1; };
    const auto has_one_route = [&](const Part& part) { return is_only_route(instance, any_route(instance, part)); };
    return std::ranges::all_of(instance.operations, has_one_machine) && !any_setup(instance) &&
           !any_transport_or_overlap(instance) && std::ranges::all_of(instance.parts, has_one_route) &&
           horizon(instance) <= longest_horizon;
}

Problem::Problem(const Instance& instance, Objective objective)
    : instance_(&instance),
      on_machine_(instance.machines.size()),
      choices_(choice_tree(instance)),
      successors_(successor_lists(instance)),
      ancestors_(chain_words, ~std::uint64_t{0}),
      ancestors_from_(instance.operations.size()),
      has_setups_(any_setup(instance)),
      has_lags_(any_transport_or_overlap(instance)),
      is_job_shop_(memetic::is_job_shop(instance, objective)) {
    if (has_setups_ && instance.setup_mode == SetupMode::attached) attached_mask_ = ~Time{0};
    for (MachineId machine = 0; machine < instance.machine_count(); ++machine) add_site(machine);
    std::size_t modes = 0;
    for (const Operation& operation : instance.operations) modes += operation.alternatives.size();
    modes_.reserve(modes);
    ancestors_.resize(2 * chain_words, 0);
    for (OperationId operation = 0; operation < instance.operation_count(); ++operation) add_modes(operation);
    for (const Mode& mode : modes_) on_machine_[mode.machine].push_back(&mode);
    for (const Part& part : instance.parts) add_ancestors(part);
    for (const Choice& choice : instance.choices) named_.push_back(isleplan::named_by(choice));
    if (is_weighted_sum(objective)) add_costs(objective);
    measure_plans();
}

void Problem::add_costs(Objective objective) {
    double weight = 0;
    int weighted = 0;
    for (const Part& part : instance_->parts) {
        costs_.push_back(part_cost(part, objective));
        weight += static_cast<double>(costs_.back().weight);
        weighted += costs_.back().weight > 0 ? 1 : 0;
    }
    if (weighted > 0) mean_weight_ = weight / weighted;
}

void Problem::measure_plans() {
    const Skipped skipped = skipped_by(*instance_, cheapest_picks(choices_, least_duration_));
    Time least_work = 0;
    for (OperationId operation = 0; operation < operation_count(); ++operation) {
        if (skipped[operation]) continue;
        least_work += least_duration_[operation];
        ++planned_count_;
    }
    mean_duration_ = std::max(1.0, static_cast<double>(least_work) / planned_count_);
}

void Problem::add_site(MachineId machine) {
    const PlantId id = instance_->machines[machine].plant;
    const Plant& plant = instance_->plants[id];
    const int place = machine - plant.first_machine;
    const FamilyId initial = instance_->machines[machine].initial_family;
    sites_.push_back({.plant = id,
                      .column_within = column(plant.transport, place),
                      .column_between = column(instance_->plant_transport, id),
                      .within = row(plant.transport, place),
                      .between = row(instance_->plant_transport, id),
                      .available_from = instance_->machines[machine].available_from,
                      .first_setups = initial == none ? nullptr : row(instance_->setup_table(machine), initial)});
}

void Problem::add_modes(OperationId operation) {
    const Operation& source = instance_->operations[operation];
    const Part& part = instance_->parts[source.part];
    const std::int64_t ahead_of_last = (part.lot - 1) / part.unit_load * part.unit_load;
    for (const auto [machine, unit_time] : source.alternatives) {
        const Table& setups = instance_->setup_table(machine);
        modes_.push_back({.duration = part.lot * unit_time,
                          .setups = row(setups, source.family),
                          .column = column(setups, source.family),
                          .machine = machine,
                          .operation = operation,
                          .zone = ahead_of_last > 0 ? sites_[machine].plant : -1 - machine,
                          .first_load = std::min(part.unit_load, part.lot) * unit_time,
                          .all_but_last = ahead_of_last * unit_time});
    }
    part_.push_back(source.part);
    first_mode_.push_back(static_cast<int>(modes_.size()));
    least_duration_.push_back(std::ranges::min(modes(operation), {}, &Mode::duration).duration);
}

void Problem::add_ancestors(const Part& part) {
    if (is_listed_chain(*instance_, part)) {
        for (OperationId id = part.first_operation; id < part.end_operation(); ++id) {
            ancestors_from_[id] = chain_words * 64 - id;
        }
        return;
    }
    const std::size_t words = (part.operation_count + 63) / 64;
    const std::size_t first_word = ancestors_.size();
    ancestors_.resize(first_word + words * part.operation_count, 0);
    const auto bits_of = [&](OperationId operation) { return first_word + words * (operation - part.first_operation); };

    OperationId previous = none;
    for (const OperationId operation : any_route(*instance_, part)) {
        const std::size_t own = bits_of(operation);
        ancestors_from_[operation] = static_cast<std::int64_t>(own * 64) - part.first_operation;
        for (const OperationId before : instance_->operations[operation].after) {
            for (std::size_t word = 0; word < words; ++word)
                ancestors_[own + word] |= ancestors_[bits_of(before) + word];
            const int place = before - part.first_operation;
            ancestors_[own + place / 64] |= std::uint64_t{1} << (place % 64);
        }
        if (previous != none && !must_precede(previous, operation)) has_free_routes_ = true;
        previous = operation;
    }
}

}  // namespace isleplan::memetic
