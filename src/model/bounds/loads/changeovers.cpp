#include "model/bounds/loads/changeovers.hpp"

#include <algorithm>
#include <map>
#include <utility>

namespace isleplan::bounds {
namespace {

constexpr std::size_t most_listed = 12;
constexpr std::size_t most_pairs_of_families = 1'000'000;

/// For each family, the least setup in a matrix that leads to it from another.
std::vector<Time> least_into(const Table& table) {
    std::vector<Time> least(table.size(), table.longest());
    for (FamilyId from = 0; from < table.size(); ++from) {
        for (FamilyId to = 0; to < table.size(); ++to) {
            if (from != to) least[to] = std::min(least[to], table(from, to));
        }
    }
    return least;
}

}  // namespace

Changeovers::Changeovers(const Relaxation& shop) : family_of_(shop.modes.size()) {
    const Instance& instance = shop.instance;
    std::vector<std::vector<int>> modes_on(instance.machines.size());
    for (int mode = 0; mode < shop.modes.size(); ++mode) modes_on[shop.modes[mode].machine].push_back(mode);
    std::vector<FamilyId> rows;
    std::vector<std::vector<int>> of_machine(instance.machines.size());
    std::vector<int> latest(instance.families.size() + 1, none);  // By row, its family on the last machine to have it.
    std::size_t pairs = 0;
    for (MachineId machine = 0; machine < instance.machine_count(); ++machine) {
        const Table& table = instance.setup_table(machine);
        const FamilyId initial = instance.machines[machine].initial_family;
        for (OperationId last = none; const int mode : modes_on[machine]) {
            const OperationId operation = shop.modes[mode].operation;
            const FamilyId row = table.is_matrix() ? instance.operations[operation].family : 0;
            if (latest[row] == none || families_[latest[row]].machine != machine) {
                of_machine[machine].push_back(latest[row] = static_cast<int>(families_.size()));
                const auto within = static_cast<double>(table(row, row));
                families_.push_back({machine, 0, 0, within, initial == none ? 0 : table(initial, row), within});
                rows.push_back(row);
            }
            Family& family = families_[family_of_[mode] = latest[row]];
            family.operations += std::exchange(last, operation) == operation ? 0 : 1;
            ++family.modes;
        }
        pairs += of_machine[machine].size() * of_machine[machine].size();
    }
    if (pairs > most_pairs_of_families) {
        take_least_of_tables(instance, rows);
    } else {
        for (const std::vector<int>& own : of_machine) list_nearest(instance, own, rows);
    }
}

void Changeovers::list_nearest(const Instance& instance, std::span<const int> of_machine,
                               std::span<const FamilyId> rows) {
    if (of_machine.size() < 2) return;
    const Table& table = instance.setup_table(families_[of_machine.front()].machine);
    std::vector<std::pair<Time, int>> sources;
    for (const int to : of_machine) {
        sources.clear();
        for (const int from : of_machine) {
            if (from != to) sources.emplace_back(table(rows[from], rows[to]), from);
        }
        const auto sorted = static_cast<std::ptrdiff_t>(std::min(sources.size(), most_listed + 1));
        std::ranges::partial_sort(sources, sources.begin() + sorted);
        Family& family = families_[to];
        family.first = static_cast<int>(listed_.size());
        for (std::size_t at = 0; at < std::min(sources.size(), most_listed); ++at)
            listed_.push_back({sources[at].second, static_cast<double>(sources[at].first)});
        family.end = static_cast<int>(listed_.size());
        family.farther = static_cast<double>(sources.size() > most_listed ? sources[most_listed].first : unbounded);
    }
}

void Changeovers::take_least_of_tables(const Instance& instance, std::span<const FamilyId> rows) {
    std::map<const Table*, std::vector<Time>> least_by_table;
    for (std::size_t at = 0; at < families_.size(); ++at) {
        const Table& table = instance.setup_table(families_[at].machine);
        if (!table.is_matrix()) continue;
        std::vector<Time>& least = least_by_table[&table];
        if (least.empty()) least = least_into(table);
        families_[at].farther = static_cast<double>(least[rows[at]]);
    }
}

}  // namespace isleplan::bounds
