#include "formats/csv/routing_table.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <set>
#include <sstream>
#include <unordered_map>

#include "formats/csv/sheet.hpp"
#include "formats/csv/spelling.hpp"
#include "formats/scalars.hpp"
#include "formats/times.hpp"
#include "model/limits.hpp"
#include "model/text/name_index.hpp"
#include "model/text/number_text.hpp"

namespace isleplan::csv {
namespace {

namespace routing {
/// The places in `columns`.
enum : std::size_t { part, operation, machine, time, lot, plant, family, unit_load, release, due, weight, after };
using enum Column::Holds;
const std::vector<Column> columns{{"part", name, true, {"job"}},
                                  {"operation", name, true, {"step", "task"}},
                                  {"machine", name, true, {"resource", "work centre", "work center"}},
                                  {"time", number, true, {"duration", "unit time"}},
                                  {"lot", number, false, {"quantity", "qty"}},
                                  {"plant"},
                                  {"family"},
                                  {"unit_load", number},
                                  {"release", number},
                                  {"due", number},
                                  {"weight", number},
                                  {"after"}};
}  // namespace routing

/// A value that may stand in one of several rows or in all, with the first line that gave it.
template <typename Value>
struct Repeated {
    std::optional<Value> value;
    std::int64_t line = 0;
};

struct OperationRows {
    OperationSpec spec;
    Repeated<std::string> family{};
};

struct PartRows {
    std::string name;
    std::vector<OperationRows> operations{};
    std::map<std::string, std::size_t> place_of{};
    Repeated<std::int64_t> lot{}, unit_load{}, weight{};
    Repeated<Time> release{}, due{};
};

/// Puts operations in the order of their numbers, if all have one.
void sort_by_number(std::vector<OperationSpec>& operations) {
    const auto number = [](const OperationSpec& operation) { return parse_number<double>(with_point(operation.name)); };
    if (!std::ranges::all_of(operations, [](const OperationSpec& one) { return is_number(with_point(one.name)); }))
        return;
    std::ranges::stable_sort(operations, {}, number);
}

/// Turns the cells in each `after` into names of operations. A cell that is one whole name is not split.
void name_predecessors(std::vector<OperationSpec>& operations) {
    const NameIndex index(operations);
    for (OperationSpec& operation : operations) {
        std::set<std::string> names;
        const auto add = [&](const std::string& word) {
            const int place = index.find(word);
            if (place != none) names.insert(operations[place].name);
            return place != none;
        };
        for (std::string& cell : operation.after) {
            if (add(cell)) continue;
            std::istringstream words(cell);
            for (std::string word; words >> word;) {
                if (!add(word) && !(word.ends_with(',') && add(word.substr(0, word.size() - 1)))) names.insert(word);
            }
        }
        operation.after.assign(names.begin(), names.end());
    }
}

template <typename Things>
std::vector<std::string> names_of(const Things& things) {
    std::vector<std::string> names;
    for (const auto& thing : things) names.push_back(thing.name);
    return names;
}

/// A warning for the first two names of each kind that may be one name, spelled in two ways.
std::vector<std::string> spelling_doubts(const Instance& instance, const std::string& source) {
    std::vector<std::string> doubts;
    const auto doubt = [&](const std::string& kind, const std::vector<std::string>& names) {
        const auto pair = look_alikes(names);
        if (!pair) return false;
        doubts.push_back(fmt::format("{}: {} and {} are read as two {}; if they are one, spell them alike", source,
                                     in_quotes(pair->first), in_quotes(pair->second), kind));
        return true;
    };
    doubt("plants", names_of(instance.plants));
    doubt("machines", names_of(instance.machines));
    doubt("parts", names_of(instance.parts));
    for (const Part& part : instance.parts) {
        const auto operations = std::span(instance.operations).subspan(part.first_operation, part.operation_count);
        if (doubt("operations of " + in_quotes(part.name), names_of(operations))) break;
    }
    return doubts;
}

/// The first part whose several operations have no precedence at all, or null.
const Part* first_unordered_part(const Instance& instance) {
    const auto found = std::ranges::find_if(instance.parts, [&](const Part& part) {
        const auto operations = std::span(instance.operations).subspan(part.first_operation, part.operation_count);
        return operations.size() > 1 &&
               std::ranges::all_of(operations, [](const Operation& one) { return one.after.empty(); });
    });
    return found == instance.parts.end() ? nullptr : &*found;
}

class RoutingReader {
public:
    RoutingReader(Header header, Faults& faults)
        : sheet_(std::move(header), routing::columns, routing::machine, faults), faults_(faults) {}

    InstanceSpec read() {
        for (std::int64_t rows = 1; sheet_.advance(); ++rows) {
            faults_.require_at_most("", rows, limits::alternatives, "rows or more");
            read_row();
        }
        if (parts_.empty()) faults_.add(sheet_.header().rows.line(), "found no row under the header, expected some");
        InstanceSpec spec{.plants = plants()};
        for (PartRows& part : parts_) spec.parts.push_back(part_spec(std::move(part)));
        faults_.throw_if_any();
        return spec;
    }

    /// The headings that are no column of a routing table.
    [[nodiscard]] std::vector<std::string> ignored_headings() const {
        std::vector<std::string> headings = sheet_.header().rows.cells();
        for (const std::vector<std::size_t>& places : sheet_.header().places) {
            if (!places.empty()) headings[places.front()].clear();
        }
        std::erase(headings, "");
        std::ranges::transform(headings, headings.begin(), in_quotes);
        return headings;
    }

    [[nodiscard]] bool has_after() const { return has_after_; }

private:
    /// Takes the row's value of `column`, unless its cell is empty. `owner` is the name of what it belongs to.
    template <typename Value>
    void take(Repeated<Value>& kept, std::size_t column, const std::string& owner, auto read_cell) {
        if (sheet_.cell(column).empty()) return;
        const Value value = read_cell(column);
        if (!kept.value) kept = {value, sheet_.line()};
        if (*kept.value == value) return;
        sheet_.report(column, fmt::format("found {}, but line {} gives {} another {}; expected one value",
                                          in_quotes(sheet_.cell(column)), kept.line, in_quotes(owner),
                                          routing::columns[column].name));
    }

    void read_row() {
        const auto name = [&](std::size_t column) { return single_spaced(sheet_.name(column)); };
        const auto time = [&](std::size_t column) { return packed(sheet_.time(column)); };
        const auto pieces = [&](std::size_t column) { return sheet_.whole(column, "a count of pieces", 1); };
        PartRows& part = part_named(name(routing::part));
        take(part.lot, routing::lot, part.name, pieces);
        take(part.unit_load, routing::unit_load, part.name, pieces);
        take(part.release, routing::release, part.name, time);
        take(part.due, routing::due, part.name, time);
        take(part.weight, routing::weight, part.name,
             [&](std::size_t column) { return sheet_.whole(column, "a weight", 0); });

        const std::string machine = name(routing::machine);
        const auto [plant, is_new] = plant_of_.try_emplace(machine);
        if (is_new) machines_.push_back(machine);
        faults_.require_at_most("", std::ssize(machines_), limits::machines, "machines or more");
        take(plant->second, routing::plant, machine, name);

        OperationRows& operation = operation_named(part, name(routing::operation));
        take(operation.family, routing::family, operation.spec.name, name);
        if (std::ranges::count(operation.spec.times, machine, &std::pair<std::string, Time>::first) > 0) {
            sheet_.report(routing::machine,
                          fmt::format("duplicate row for {} in operation {} of {}, expected one", in_quotes(machine),
                                      in_quotes(operation.spec.name), in_quotes(part.name)));
        }
        operation.spec.times.emplace_back(machine, time(routing::time));
        if (const std::string_view cell = sheet_.cell(routing::after); !cell.empty()) {
            operation.spec.after.push_back(single_spaced(unescaped(cell)));
            has_after_ = true;
        }
    }

    PartRows& part_named(const std::string& name) {
        const auto [known, is_new] = place_of_part_.try_emplace(name, parts_.size());
        if (is_new) parts_.push_back({name});
        return parts_[known->second];
    }

    OperationRows& operation_named(PartRows& part, const std::string& name) {
        const auto [known, is_new] = part.place_of.try_emplace(name, part.operations.size());
        if (is_new) {
            faults_.require_at_most("", ++operation_count_, limits::operations, "operations or more");
            part.operations.push_back({{name}});
        }
        return part.operations[known->second];
    }

    std::vector<PlantSpec> plants() {
        const bool any_named =
            std::ranges::any_of(plant_of_, [](const auto& entry) { return entry.second.value.has_value(); });
        std::vector<PlantSpec> plants;
        for (const std::string& machine : machines_) {
            const std::optional<std::string>& given = plant_of_[machine].value;
            if (any_named && !given)
                faults_.add("column plant", "found none for " + in_quotes(machine) + ", expected one for each machine");
            auto plant = std::ranges::find(plants, given.value_or("shop"), &PlantSpec::name);
            if (plant == plants.end()) plant = plants.insert(plant, {given.value_or("shop")});
            plant->machines.push_back(machine);
        }
        return plants;
    }

    [[nodiscard]] PartSpec part_spec(PartRows rows) const {
        PartSpec part{.name = rows.name,
                      .lot = rows.lot.value.value_or(1),
                      .unit_load = rows.unit_load.value,
                      .release = rows.release.value.value_or(0),
                      .due = rows.due.value,
                      .weight = rows.weight.value.value_or(1),
                      .in_order = !has_after_};
        for (OperationRows& operation : rows.operations) {
            operation.spec.family = operation.family.value;
            part.operations.push_back(std::move(operation.spec));
        }
        if (has_after_) name_predecessors(part.operations);
        sort_by_number(part.operations);
        return part;
    }

    Sheet sheet_;
    Faults& faults_;
    std::vector<PartRows> parts_;
    std::unordered_map<std::string, std::size_t> place_of_part_;
    std::vector<std::string> machines_;
    std::unordered_map<std::string, Repeated<std::string>> plant_of_;
    std::int64_t operation_count_ = 0;
    bool has_after_ = false;
};

}  // namespace

int missing_routing_columns(std::string_view text) {
    // A header is near the start, and the rest may be long.
    constexpr std::size_t reach = std::size_t{1} << 16U;
    const std::optional<Header> header = find_header(text.substr(0, reach), routing::columns);
    return header ? static_cast<int>(header->missing.size()) : 4;
}

LoadedInstance read_routing_table(std::string_view text, const std::string& source, std::string name) {
    Faults faults(source);
    std::optional<Header> header = find_header(text, routing::columns);
    if (!header) faults.fail("", "the file is empty, expected a routing table");
    RoutingReader reader(std::move(*header), faults);
    InstanceSpec spec = reader.read();
    spec.name = std::move(name);
    LoadedInstance loaded{
        build_from_packed(std::move(spec), faults), std::string(routing_format),
        reader.has_after() ? "routing table, with precedences from `after`" : "routing table, operations in order"};
    if (const std::vector<std::string> ignored = reader.ignored_headings(); !ignored.empty()) {
        loaded.notes.push_back(fmt::format("these columns are ignored: {}", fmt::join(ignored, ", ")));
    }
    if (const Part* part = first_unordered_part(loaded.instance)) {
        loaded.notes.push_back(
            fmt::format("no row of {} has an `after`, so the order of its operations is free", in_quotes(part->name)));
    }
    loaded.warnings = spelling_doubts(loaded.instance, source);
    return loaded;
}

}  // namespace isleplan::csv
