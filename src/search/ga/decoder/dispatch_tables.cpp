#include "search/ga/decoder/dispatch_tables.hpp"

#include <algorithm>
#include <bit>
#include <limits>
#include <utility>

#include "model/timing.hpp"
#include "search/ga/decoder/batch.hpp"

namespace isleplan::ga {
namespace {

std::uint32_t index(std::size_t place) { return static_cast<std::uint32_t>(place); }

int count_blocks(const Operation& operation) {
    return (static_cast<int>(operation.alternatives.size()) + block_size - 1) / block_size;
}

int number_in(const Operation& operation, int block, int lane) {
    return std::min(block * block_size + lane, static_cast<int>(operation.alternatives.size()) - 1);
}

int bits_for_alternatives(const Instance& instance) {
    std::size_t most = block_size;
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
        total += origins * blocks * lags_per_block;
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
    int columns = 1;  ///< The number of families, or 1 if no table tells them apart.
};

template <typename Tick, typename Entry>
class Builder {
public:
    using Tables = DispatchTables<Tick, Entry>;

    explicit Builder(const Instance& instance) : instance_(instance), states_(instance) {
        tables_.shift = bits_for_alternatives(instance);
    }

    std::optional<AnyDispatchTables> build(std::size_t most_bytes) && {
        const std::size_t lag_count = count_lags(instance_);
        if (lag_count + states_.columns * states_.count > most_bytes / sizeof(Entry)) return {};
        // Every end that dispatch weighs is an end in some earliest schedule, so the horizon bounds it.
        if (horizon(instance_) > std::numeric_limits<Tick>::max() >> tables_.shift) return {};

        add_initial_progress();
        add_setups();
        tables_.lags.reserve(lag_count + lags_per_block);
        tables_.first_block.push_back(0);
        for (const Part& part : instance_.parts) {
            add_part(part);
            if (!entries_fit_) return {};
        }
        add_idle_turn();
        return std::move(tables_);
    }

private:
    Entry entry(Time time) {
        entries_fit_ = entries_fit_ && std::in_range<Entry>(time);
        return static_cast<Entry>(time);
    }

    [[nodiscard]] std::uint32_t state_of(MachineId machine, FamilyId family) const {
        return index(states_.first_of_machine[machine] + (instance_.setup_table(machine).is_matrix() ? family : 0));
    }

    /// The idle turn takes no time, and has a row of progress to itself as both its machine and its part.
    void add_idle_turn() {
        typename Tables::Block& idle = tables_.blocks.emplace_back();
        idle.part = index(tables_.initial_progress.size());
        idle.machine.fill(idle.part);
        idle.lags = index(tables_.lags.size());
        tables_.initial_progress.resize(idle.part + batch_lanes);
        tables_.lags.resize(idle.lags + lags_per_block);
        tables_.first_block.push_back(index(tables_.blocks.size()));
    }

    void add_initial_progress() {
        for (MachineId id = 0; id < instance_.machine_count(); ++id) {
            const Machine& machine = instance_.machines[id];
            tables_.initial_progress.insert(
                tables_.initial_progress.end(), batch_lanes,
                {static_cast<Tick>(machine.available_from),
                 machine.initial_family == none ? 0 : state_of(id, machine.initial_family)});
        }
        for (const Part& part : instance_.parts) {
            tables_.initial_progress.insert(tables_.initial_progress.end(), batch_lanes,
                                            {static_cast<Tick>(part.release), 0});
        }
    }

    void add_setups() {
        tables_.setups.reserve(states_.columns * states_.count);
        for (FamilyId to = 0; to < states_.columns; ++to) {
            tables_.setups.push_back(0);
            for (const Table* table : states_.tables) {
                for (int from = 0; from < std::max(table->size(), 1); ++from) {
                    tables_.setups.push_back(entry((*table)(from, to)));
                }
            }
        }
        longest_setup_ = std::ranges::max(tables_.setups);
    }

    void add_part(const Part& part) {
        std::size_t origin = 1;
        for (const Operation& operation : operations_of(part)) {
            for (int block = 0; block < count_blocks(operation); ++block) {
                add_block(operation, block, origin + static_cast<std::size_t>(block) * block_size);
                add_lags(operation, block, 0, [](Alternative /*to*/) { return Lags(); });
                add_lags_within(part, operation, block);
            }
            tables_.first_block.push_back(index(tables_.blocks.size()));
            origin += operation.alternatives.size();
        }
    }

    void add_block(const Operation& operation, int block, std::size_t origin) {
        typename Tables::Block& added = tables_.blocks.emplace_back();
        for (int lane = 0; lane < block_size; ++lane) {
            const int number = number_in(operation, block, lane);
            const auto [machine, unit_time] = operation.alternatives[number];
            const Time duration = instance_.parts[operation.part].lot * unit_time;
            added.bid[lane] = static_cast<Tick>((duration << tables_.shift) + number);
            added.machine[lane] = machine * batch_lanes;
            added.leaves[lane] = state_of(machine, operation.family);
        }
        added.part = (instance_.machine_count() + operation.part) * batch_lanes;
        added.setups = index(states_.columns > 1 ? operation.family * states_.count : 0);
        added.lags = index(tables_.lags.size());
        added.origin = index(origin * lags_per_block);
    }

    void add_lags_within(const Part& part, const Operation& operation, int block) {
        for (const Operation& before : operations_of(part)) {
            for (const Alternative from : before.alternatives) {
                add_lags(operation, block, part.lot * from.unit_time,
                         [&](Alternative to) { return lags(instance_, part, from, to); });
            }
        }
    }

    /// `lags_to` counts from the start of the previous operation, which is `lasted` before its end.
    void add_lags(const Operation& operation, int block, Time lasted, const auto& lags_to) {
        const bool attached = instance_.setup_mode == SetupMode::attached;
        std::array<Entry, lags_per_block> added{};
        for (int lane = 0; lane < block_size; ++lane) {
            const Lags lag = lags_to(operation.alternatives[number_in(operation, block, lane)]);
            // A detached setup may begin so early that the part never holds it up.
            added[lane] = entry((attached ? lag.first_load : lag.never_dry - longest_setup_) - lasted);
            added[block_size + lane] = entry(lag.never_dry - lasted);
        }
        tables_.lags.insert(tables_.lags.end(), added.begin(), added.end());
    }

    [[nodiscard]] std::span<const Operation> operations_of(const Part& part) const {
        return std::span(instance_.operations).subspan(part.first_operation, part.operation_count);
    }

    const Instance& instance_;
    SetupStates states_;
    Tables tables_;
    Time longest_setup_ = 0;
    bool entries_fit_ = true;
};

}  // namespace

std::optional<AnyDispatchTables> make_dispatch_tables(const Instance& instance, std::size_t most_bytes) {
    if (auto tables = Builder<std::int32_t, std::int16_t>(instance).build(most_bytes)) return tables;
    if (auto tables = Builder<std::int32_t, std::int32_t>(instance).build(most_bytes)) return tables;
    return Builder<std::int64_t, std::int64_t>(instance).build(most_bytes);
}

}  // namespace isleplan::ga
