#include "search/ga/dispatch_tables.hpp"

#include <algorithm>
#include <bit>
#include <limits>

#include "isleplan/model/timing.hpp"

namespace isleplan::ga {
namespace {

int count_blocks(const Operation& operation) {
    return (static_cast<int>(operation.alternatives.size()) + block_size - 1) / block_size;
}

int number_in(const Operation& operation, int block, int lane) {
    return std::min(block * block_size + lane, static_cast<int>(operation.alternatives.size()) - 1);
}

int bits_for_alternatives(const Instance& instance) {
    std::size_t most = 1;
    for (const Operation& operation : instance.operations) most = std::max(most, operation.alternatives.size());
    return static_cast<int>(std::bit_width(most - 1));
}

std::size_t count_lags(const Instance& instance) {
    std::size_t total = 0;
    for (const Part& part : instance.parts) {
        std::size_t origins = 1;
        std::size_t blocks = 0;
        for (OperationId id = part.first_operation; id < part.end_operation(); ++id) {
            origins += instance.operations[id].alternatives.size();
            blocks += count_blocks(instance.operations[id]);
        }
        total += origins * blocks;
    }
    return total;
}

/// Numbers the states of setup that a machine can be in: unused, and then each row of each setup table.
struct SetupStates {
    explicit SetupStates(const Instance& instance) {
        add(instance.setup_times);
        for (const Machine& machine : instance.machines) {
            first_of_machine.push_back(machine.setup_times ? add(*machine.setup_times) : 1);
        }
    }

    std::size_t add(const Table& table) {
        const std::size_t first = count;
        tables.push_back(&table);
        count += std::max(table.size(), 1);
        columns = std::max(columns, table.size());
        return first;
    }

    std::vector<const Table*> tables;
    std::vector<std::size_t> first_of_machine;
    std::size_t count = 1;
    int columns = 1;  ///< The families, unless no table tells them apart.
};

template <typename Tick>
class Builder {
public:
    using Tables = DispatchTables<Tick>;

    Builder(const Instance& instance, const SetupStates& states, int shift) : instance_(instance), states_(states) {
        tables_.shift = shift;
        tables_.part_count = instance.part_count();
    }

    Tables build() && {
        for (const Machine& machine : instance_.machines)
            tables_.available_from.push_back(ticks(machine.available_from));
        add_setups();
        tables_.lags.reserve(count_lags(instance_));
        for (const Part& part : instance_.parts) {
            int origin = 1;
            for (OperationId id = part.first_operation; id < part.end_operation(); ++id) {
                add_task(instance_.operations[id], origin);
                origin += static_cast<int>(instance_.operations[id].alternatives.size());
            }
        }
        return std::move(tables_);
    }

private:
    /// Only an entry that is never used, such as a setup to a family without operations, can be too long to fit.
    [[nodiscard]] Tick ticks(Time time) const { return static_cast<Tick>(time << tables_.shift); }

    [[nodiscard]] Tick duration(const Operation& operation, int number) const {
        return ticks(instance_.parts[operation.part].lot * operation.alternatives[number].unit_time) + number;
    }

    void add_setups() {
        tables_.setups.reserve(states_.columns * states_.count);
        for (FamilyId to = 0; to < states_.columns; ++to) {
            tables_.setups.push_back(0);
            for (const Table* table : states_.tables) {
                for (int from = 0; from < std::max(table->size(), 1); ++from) {
                    tables_.setups.push_back(ticks((*table)(from, to)));
                }
            }
        }
    }

    void add_task(const Operation& operation, int first_origin) {
        tables_.tasks.push_back({
            .part = operation.part,
            .first_origin = first_origin,
            .first_block = static_cast<std::int32_t>(tables_.blocks.size()),
            .block_count = count_blocks(operation),
            .first_lags = static_cast<std::int32_t>(tables_.lags.size()),
            .first_setup = static_cast<std::int32_t>(states_.columns > 1 ? operation.family * states_.count : 0),
        });
        for (int block = 0; block < count_blocks(operation); ++block) add_block(operation, block);

        const Part& part = instance_.parts[operation.part];
        add_lags(operation, 0, [&](Alternative /*to*/) { return Lags{part.release, part.release}; });
        for (OperationId id = part.first_operation; id < part.end_operation(); ++id) {
            const Operation& before = instance_.operations[id];
            for (int number = 0; number < std::ssize(before.alternatives); ++number) {
                add_lags(operation, duration(before, number),
                         [&](Alternative to) { return lags(instance_, part, before.alternatives[number], to); });
            }
        }
    }

    void add_block(const Operation& operation, int block) {
        typename Tables::Block& added = tables_.blocks.emplace_back();
        for (int lane = 0; lane < block_size; ++lane) {
            const int number = number_in(operation, block, lane);
            const MachineId machine = operation.alternatives[number].machine;
            const FamilyId row = instance_.setup_table(machine).is_matrix() ? operation.family : 0;
            added.duration[lane] = duration(operation, number);
            added.machine[lane] = machine;
            added.leaves[lane] = static_cast<std::int32_t>(states_.first_of_machine[machine] + row);
        }
    }

    /// `lags_to` counts from the start of the previous operation, which is `lasted` before its end.
    void add_lags(const Operation& operation, Tick lasted, const auto& lags_to) {
        const bool attached = instance_.setup_mode == SetupMode::attached;
        for (int block = 0; block < count_blocks(operation); ++block) {
            typename Tables::Lags& added = tables_.lags.emplace_back();
            for (int lane = 0; lane < block_size; ++lane) {
                const Lags lag = lags_to(operation.alternatives[number_in(operation, block, lane)]);
                added.setup_from[lane] = attached ? ticks(lag.first_load) - lasted : std::numeric_limits<Tick>::min();
                added.never_dry[lane] = ticks(lag.never_dry) - lasted;
            }
        }
    }

    const Instance& instance_;
    const SetupStates& states_;
    Tables tables_;
};

}  // namespace

template <typename Tick>
std::optional<DispatchTables<Tick>> DispatchTables<Tick>::build(const Instance& instance, std::size_t most_bytes) {
    const SetupStates states(instance);
    if (count_lags(instance) * sizeof(Lags) + states.columns * states.count * sizeof(Tick) > most_bytes) return {};
    // Every end that dispatch weighs is an end in some earliest schedule, so the horizon bounds it.
    const int bits = bits_for_alternatives(instance);
    if (horizon(instance) > std::numeric_limits<Tick>::max() >> bits) return {};
    return Builder<Tick>(instance, states, bits).build();
}

template struct DispatchTables<std::int32_t>;
template struct DispatchTables<std::int64_t>;

}  // namespace isleplan::ga
