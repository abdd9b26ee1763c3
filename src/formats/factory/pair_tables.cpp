#include "formats/factory/pair_tables.hpp"

#include <fmt/format.h>

#include <map>
#include <unordered_map>

#include "model/limits.hpp"

namespace isleplan::tables {
namespace {

/// The times of one table, by the places of their names.
class PairTable {
public:
    /// `none` for both places means every pair.
    void add(int from, int to, const PairTime& pair, const Sheet& sheet) {
        const PairTime* first = cells_.try_emplace({from, to}, &pair).first->second;
        if (first->time == pair.time) return;
        sheet.context().faults.add(sheet.where(*pair.row), fmt::format("{} gives this pair another time; expected one",
                                                                       sheet.where(*first->row)));
    }

    /// The pairs that it lacks have its time for every pair, or else those of `rest`. `entries` counts those of all
    /// tables.
    [[nodiscard]] TableSpec spec(std::size_t size, TableSpec rest, const Sheet& sheet, std::int64_t& entries) const {
        const auto every = cells_.find({none, none});
        if (every != cells_.end()) rest = every->second->time;
        if (cells_.size() == (every == cells_.end() ? 0U : 1U)) return rest;
        sheet.context().faults.require_at_most("", entries += static_cast<std::int64_t>(size * size),
                                               limits::table_entries, "table entries or more");
        const bool has_rest = every != cells_.end() || rest.rows || rest.every_pair != 0;
        if (!rest.rows) rest = std::vector(size, std::vector(size, rest.every_pair));
        for (const auto& [places, pair] : cells_) {
            if (places.first == none) continue;
            (*rest.rows)[places.first][places.second] = pair->time;
            if (has_rest || cells_.contains({places.second, places.first})) continue;
            sheet.context().warn("one way " + sheet.grid().name,
                                 fmt::format("{}: no time is given back from {} to {}, so it is 0",
                                             sheet.where(*pair->row), in_quotes(pair->to), in_quotes(pair->from)));
        }
        return rest;
    }

private:
    std::map<std::pair<int, int>, const PairTime*> cells_;
};

/// Names, with their places in the order of their coming.
struct NameList {
    int add(const std::string& name) {
        if (name.empty()) return none;
        const auto [known, is_new] = places.try_emplace(name, static_cast<int>(names.size()));
        if (is_new) names.push_back(name);
        return known->second;
    }

    std::vector<std::string> names;
    std::unordered_map<std::string, int> places;
};

/// Adds the families that only operations and machines name.
void add_other_families(NameList& families, const InstanceSpec& spec, const Sheet& sheet) {
    const auto add = [&](const std::string& family) {
        if (families.places.contains(family)) return;
        families.add(family);
        sheet.context().warn("family", fmt::format("sheet {} does not name the family {}", in_quotes(sheet.grid().name),
                                                   in_quotes(family)));
    };
    for (const PartSpec& part : spec.parts) {
        for (const OperationSpec& operation : part.operations) add(operation.family.value_or(operation.name));
    }
    for (const auto& initial : spec.setup.initial) add(initial.second);
}

/// Sorts the rows of a sheet of transport into the tables of the plants, and that between them.
class TransportTables {
public:
    TransportTables(const std::vector<PlantSpec>& plants, const Sheet& sheet) : sheet_(sheet), within_(plants.size()) {
        for (const PlantSpec& plant : plants) {
            const int id = plants_.add(plant.name);
            for (int place = 0; const std::string& machine : plant.machines) machines_[machine] = {id, place++};
        }
    }

    void add(const PairTime& pair) {
        const auto& plants = plants_.places;
        if (!pair.scope.empty() && !plants.contains(pair.scope))
            return report(pair, "unknown plant " + in_quotes(pair.scope));
        if (pair.from.empty()) {
            PairTable& table = !pair.scope.empty()   ? within_[plants.at(pair.scope)]
                               : within_.size() == 1 ? within_.front()
                                                     : between_;
            return table.add(none, none, pair, sheet_);
        }
        if (pair.scope.empty() && plants.contains(pair.from) && plants.contains(pair.to))
            return between_.add(plants.at(pair.from), plants.at(pair.to), pair, sheet_);
        const auto from = machines_.find(pair.from);
        const auto to = machines_.find(pair.to);
        if (from == machines_.end() || to == machines_.end() || from->second.first != to->second.first)
            return report(pair, fmt::format("found {} and {}, expected two plants, or two machines of one plant",
                                            in_quotes(pair.from), in_quotes(pair.to)));
        within_[from->second.first].add(from->second.second, to->second.second, pair, sheet_);
    }

    void put(InstanceSpec& spec) const {
        std::int64_t entries = 0;
        spec.plant_transport = between_.spec(spec.plants.size(), {}, sheet_, entries);
        for (std::size_t id = 0; id < within_.size(); ++id)
            spec.plants[id].transport = within_[id].spec(spec.plants[id].machines.size(), {}, sheet_, entries);
    }

private:
    void report(const PairTime& pair, std::string_view message) const {
        sheet_.context().faults.add(sheet_.where(*pair.row), message);
    }

    const Sheet& sheet_;
    NameList plants_;
    std::unordered_map<std::string, std::pair<int, int>> machines_;  ///< The plant of each, and its place there.
    std::vector<PairTable> within_;
    PairTable between_;
};

}  // namespace

void put_setups(const std::vector<PairTime>& pairs, const Sheet& sheet, InstanceSpec& spec) {
    NameList families;
    std::map<std::string, PairTable> by_machine;
    for (const PairTime& pair : pairs) {
        const int from = families.add(pair.from);
        by_machine[pair.scope].add(from, families.add(pair.to), pair, sheet);
    }
    if (!families.names.empty()) {
        add_other_families(families, spec, sheet);
        spec.setup.families = families.names;
    }
    std::int64_t entries = 0;
    spec.setup.times = by_machine[""].spec(families.names.size(), {}, sheet, entries);
    for (const auto& [machine, table] : by_machine) {
        if (!machine.empty())
            spec.setup.by_machine.emplace_back(machine,
                                               table.spec(families.names.size(), spec.setup.times, sheet, entries));
    }
}

void put_transport(const std::vector<PairTime>& pairs, const Sheet& sheet, InstanceSpec& spec) {
    TransportTables transport(spec.plants, sheet);
    for (const PairTime& pair : pairs) transport.add(pair);
    transport.put(spec);
}

}  // namespace isleplan::tables
