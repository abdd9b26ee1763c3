#include "isleplan/model/builder.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

#include "model/building/building.hpp"
#include "model/building/validation.hpp"
#include "model/calendars/calendar_faults.hpp"
#include "model/limits.hpp"
#include "model/plans/choice_faults.hpp"
#include "model/staffing.hpp"
#include "model/text/number_text.hpp"
#include "model/times/ticks.hpp"

namespace isleplan {
namespace {

using Index = std::unordered_map<std::string, int>;

int find(const Index& index, const std::string& name) {
    const auto found = index.find(name);
    return found == index.end() ? none : found->second;
}

std::vector<std::string> names_of(const auto& things) {
    std::vector<std::string> names;
    for (const auto& thing : things) names.push_back(thing.name);
    return names;
}

/// Whether operations of one name share a family. Otherwise each operation is a family of its own.
bool has_named_families(const InstanceSpec& spec) {
    const auto is_matrix = [](const auto& own) { return own.second.rows.has_value(); };
    const bool has_matrix = spec.setup.times.rows || std::ranges::any_of(spec.setup.by_machine, is_matrix);
    if (spec.setup.families || (!spec.setup.initial.empty() && !has_matrix)) return true;
    return std::ranges::any_of(spec.parts, [](const PartSpec& part) {
        return std::ranges::any_of(part.operations,
                                   [](const OperationSpec& each) { return each.family && *each.family != each.name; });
    });
}

/// Turns names into indices. Where that fails it notes a fault and puts something harmless instead, so that validation
/// can go on to find the other faults without repeating this one.
class Builder {
public:
    Builder(InstanceSpec spec, Faults& faults) : spec_(std::move(spec)), faults_(faults) {}

    Instance build() && {
        check_machine_count();
        instance_.name = std::move(spec_.name);
        instance_.note = std::move(spec_.note);
        for (PlantSpec& plant : spec_.plants) add_plant(plant);
        instance_.plant_transport = table(spec_.plant_transport, spec_.plants.size(), "plant", "plant_transport");
        for (const auto& [name, time] : spec_.available_from) {
            const MachineId id = machine(name, [] { return "available_from"; });
            if (id != none) instance_.machines[id].available_from = time;
        }
        if (spec_.unit_load && *spec_.unit_load < 1) {
            faults_.add("unit_load", fmt::format("found {}, expected 1 or more", *spec_.unit_load));
            spec_.unit_load.reset();
        }
        for (const WorkerSpec& spec : spec_.workers) add_worker(spec);
        for (const std::string& name : spec_.unattended) {
            const MachineId id = machine(name, [] { return "unattended"; });
            if (id != none) instance_.machines[id].unattended = true;
        }
        list_families();
        reserve_operations();
        for (const PartSpec& part : spec_.parts) add_part(part);
        for (PartId id = 0; id < instance_.part_count(); ++id) add_choices(id);
        for (PartId id = 0; id < instance_.part_count(); ++id) add_precedences(id);
        for (PartId id = 0; id < instance_.part_count(); ++id) add_needs(id);
        add_initial_families();
        add_setups();
        for (CalendarSpec& calendar : spec_.calendars) add_calendar(calendar);
        instance_.decimals = spec_.decimals;
        instance_.now = spec_.now;
        instance_.clock = spec_.clock;
        return std::move(instance_);
    }

private:
    /// Validation would find this too, but only after the work of building.
    void check_machine_count() {
        std::int64_t machines = 0;
        for (const PlantSpec& plant : spec_.plants) machines += std::ssize(plant.machines);
        faults_.require_at_most("plants", machines, limits::machines, "machines");
    }

    Table table(TableSpec& spec, std::size_t size, std::string_view thing, const std::string& place) {
        if (!spec.rows) return Table(spec.every_pair);
        const std::vector<std::vector<Time>> rows = std::move(*spec.rows);
        if (rows.size() != size) {
            faults_.add(place, fmt::format("found {}, expected {}: one for each {}", counted(std::ssize(rows), "row"),
                                           size, thing));
            return {};
        }
        bool square = size > 0;
        for (std::size_t row = 0; row < size; ++row) {
            if (rows[row].size() == size) continue;
            faults_.add(fmt::format("{}[{}]", place, row),
                        fmt::format("found {}, expected {}: one for each {}", counted(std::ssize(rows[row]), "number"),
                                    size, thing));
            square = false;
        }
        if (!square) return {};
        std::vector<Time> cells;
        cells.reserve(size * size);
        for (const std::vector<Time>& row : rows) cells.insert(cells.end(), row.begin(), row.end());
        return {static_cast<int>(size), std::move(cells)};
    }

    /// Reports each unknown name once: a slip in `plants` would else be blamed on every operation.
    template <typename LazyPlace>
    MachineId machine(const std::string& name, const LazyPlace& place) {
        const MachineId id = find(machines_, name);
        if (id == none && !machines_.empty() && unknown_machines_.insert(name).second) {
            faults_.add(place(), fmt::format("unknown machine {}, expected one that a plant lists{}", in_quotes(name),
                                             did_you_mean(name, names_of(instance_.machines))));
        }
        return id;
    }

    template <typename LazyPlace>
    WorkerId worker(const std::string& name, const LazyPlace& place) {
        const WorkerId id = find(workers_, name);
        if (id == none && unknown_workers_.insert(name).second) {
            faults_.add(place(), fmt::format("unknown worker {}, expected one that workers lists{}", in_quotes(name),
                                             did_you_mean(name, names_of(instance_.workers))));
        }
        return id;
    }

    void add_worker(const WorkerSpec& spec) {
        const WorkerId id = instance_.worker_count();
        workers_.emplace(spec.name, id);
        instance_.workers.push_back({spec.name});
        for (const std::string& name : spec.machines) {
            const MachineId host = machine(name, [&] { return fmt::format("workers[{}].machines", id); });
            if (host == none) continue;
            std::vector<WorkerId>& own = instance_.machines[host].workers;
            if (own.empty() || own.back() != id) own.push_back(id);
        }
    }

    [[nodiscard]] std::string place(PartId part, OperationId operation, std::string_view key) const {
        return fmt::format("parts[{}].operations[{}].{}", part, operation - instance_.parts[part].first_operation, key);
    }

    void add_plant(PlantSpec& spec) {
        const auto id = static_cast<PlantId>(instance_.plants.size());
        instance_.plants.push_back(
            {spec.name, instance_.machine_count(), static_cast<int>(spec.machines.size()),
             table(spec.transport, spec.machines.size(), "machine", fmt::format("plants[{}].transport", id))});
        for (const std::string& name : spec.machines) {
            machines_.emplace(name, instance_.machine_count());
            instance_.machines.push_back({name, id, 0, {}});
        }
    }

    void list_families() {
        if (!spec_.setup.families) return;
        instance_.families = *spec_.setup.families;
        for (FamilyId id = 0; id < std::ssize(instance_.families); ++id) families_.emplace(instance_.families[id], id);
        if (instance_.families.empty()) faults_.fail("setup.families", "found no family, expected at least one");
    }

    FamilyId add_family(const std::string& name) {
        instance_.families.push_back(name);
        return static_cast<FamilyId>(instance_.families.size() - 1);
    }

    FamilyId find_or_add_family(const std::string& name) {
        const auto [entry, is_new] = families_.try_emplace(name);
        if (is_new) entry->second = add_family(name);
        return entry->second;
    }

    FamilyId family(const OperationSpec& spec, PartId part) {
        const std::string& name = spec.family ? *spec.family : spec.name;
        if (!spec_.setup.families) return families_by_name_ ? find_or_add_family(name) : add_family(name);
        if (const FamilyId id = find(families_, name); id != none) return id;
        faults_.add(place(part, instance_.operation_count(), "family"),
                    fmt::format("{} {} is not in setup.families{}",
                                spec.family ? "the family" : "none is given, and the operation's name", in_quotes(name),
                                did_you_mean(name, instance_.families)));
        return 0;
    }

    void reserve_operations() {
        std::size_t operations = 0;
        for (const PartSpec& part : spec_.parts) operations += part.operations.size();
        instance_.operations.reserve(operations);
        if (!families_by_name_) instance_.families.reserve(operations);
    }

    void add_part(const PartSpec& spec) {
        const PartId part = instance_.part_count();
        instance_.parts.push_back({spec.name, spec.lot, spec.unit_load.value_or(spec_.unit_load.value_or(spec.lot)),
                                   spec.release, instance_.operation_count(),
                                   static_cast<int>(spec.operations.size())});
        instance_.parts.back().due = spec.due;
        instance_.parts.back().weight = spec.weight;
        if (const std::optional<Time> share = in_ticks(spec.hand_over, most_decimals, limits::horizon);
            share && spec.hand_over.decimals <= most_decimals) {
            instance_.parts.back().hand_over = *share;
        } else {
            faults_.add(fmt::format("parts[{}].hand_over", part), "expected a share up to 1, with at most six places");
        }
        for (const OperationSpec& operation : spec.operations) add_operation(operation, part);
    }

    void add_operation(const OperationSpec& spec, PartId part) {
        Operation operation{spec.name, part, family(spec, part), alternatives(spec, part), {}};
        add_times_by_worker(spec, operation);
        operation.wait = spec.wait;
        operation.unbroken = spec.unbroken;
        if (spec.setup != 0 || !spec.setup_by_machine.empty()) operation.setups = own_setups(spec, operation);
        if (spec.fixed) {
            const OperationId id = instance_.operation_count();
            const MachineId host = machine(spec.fixed->machine, [&] { return place(part, id, "fixed.machine"); });
            const std::string& name = spec.fixed->worker;
            const WorkerId who = name.empty() ? none : worker(name, [&] { return place(part, id, "fixed.worker"); });
            if (host != none && (who != none || name.empty()))
                instance_.fixed.push_back({id, host, spec.fixed->start, spec.fixed->end, who});
        }
        instance_.operations.push_back(std::move(operation));
    }

    /// The alternatives get their times only once all times are in ticks, and so can be compared.
    void add_times_by_worker(const OperationSpec& spec, Operation& operation) {
        if (spec.times_by_worker.empty()) return;
        const auto own_place = [&] { return place(operation.part, instance_.operation_count(), "times"); };
        for (const auto& [name, times] : spec.times_by_worker) {
            const MachineId host = machine(name, own_place);
            if (host == none) continue;
            operation.alternatives.push_back({host, 0});
            if (times.empty()) {
                faults_.add(own_place(), fmt::format("nobody can do operation {} on machine {}, expected a worker",
                                                     in_quotes(spec.name), in_quotes(name)));
            }
            for (const auto& [who, unit_time] : times) {
                const WorkerId id = worker(who, own_place);
                if (id != none) operation.times_by_worker.push_back({host, id, unit_time});
            }
        }
        if (operation.alternatives.empty()) operation.alternatives.emplace_back();
        std::ranges::sort(operation.alternatives, {}, &Alternative::machine);
        std::ranges::sort(operation.times_by_worker, {},
                          [](Staffing one) { return std::pair(one.machine, one.worker); });
    }

    void add_needs(PartId part) {
        for (OperationId id = instance_.parts[part].first_operation; const auto& spec : spec_.parts[part].operations) {
            for (const std::string& name : spec.needs) {
                for (PartId known = parts_.empty() ? 0 : instance_.part_count(); known < instance_.part_count();
                     ++known)
                    parts_.emplace(instance_.parts[known].name, known);
                if (const PartId component = find(parts_, name); component != none) {
                    instance_.operations[id].needs.push_back(component);
                    continue;
                }
                faults_.add(place(part, id, "needs"),
                            fmt::format("unknown component {}, expected the name of a part{}", in_quotes(name),
                                        did_you_mean(name, names_of(instance_.parts))));
            }
            ++id;
        }
    }

    std::vector<Time> own_setups(const OperationSpec& spec, const Operation& operation) {
        std::vector<Time> setups(operation.alternatives.size(), spec.setup);
        for (const auto& [name, time] : spec.setup_by_machine) {
            const auto own_place = [&] { return place(operation.part, instance_.operation_count(), "setup"); };
            const Alternative* alternative = operation.on(machine(name, own_place));
            if (alternative != nullptr) setups[alternative - operation.alternatives.data()] = time;
        }
        if (std::ranges::all_of(setups, [](Time setup) { return setup == 0; })) setups.clear();
        return setups;
    }

    void add_calendar(CalendarSpec& spec) {
        const auto own_place = [&](std::string_view key) {
            return fmt::format("calendars[{}].{}", instance_.calendars.size(), key);
        };
        Calendar calendar{.hours = std::move(spec.hours)};
        if (spec.machines || spec.workers) calendar.machines.emplace();
        for (const std::string& name : spec.machines.value_or(std::vector<std::string>())) {
            const MachineId id = machine(name, [&] { return own_place("machines"); });
            if (id != none) calendar.machines->push_back(id);
        }
        for (const std::string& name : spec.workers.value_or(std::vector<std::string>())) {
            const WorkerId id = worker(name, [&] { return own_place("workers"); });
            if (id != none) calendar.workers.push_back(id);
        }
        instance_.calendars.push_back(std::move(calendar));
    }

    std::vector<Alternative> alternatives(const OperationSpec& spec, PartId part) {
        std::vector<Alternative> found;
        found.reserve(spec.times.size());
        for (const auto& [name, unit_time] : spec.times) {
            const MachineId id = machine(name, [&] { return place(part, instance_.operation_count(), "times"); });
            if (id != none) found.push_back({id, unit_time});
        }
        if (found.empty() && !spec.times.empty() && spec.times_by_worker.empty()) found.emplace_back();
        std::ranges::sort(found, {}, &Alternative::machine);
        return found;
    }

    [[nodiscard]] Index operations_by_name(const Part& part) const {
        Index operations;
        for (OperationId id = part.first_operation; id < part.end_operation(); ++id) {
            operations.emplace(instance_.operations[id].name, id);
        }
        return operations;
    }

    void add_precedences(PartId part_id) {
        const Part& part = instance_.parts[part_id];
        const PartSpec& spec = spec_.parts[part_id];
        Index siblings;
        for (OperationId id = part.first_operation; id < part.end_operation(); ++id) {
            std::vector<OperationId>& after = instance_.operations[id].after;
            for (const std::string& name : spec.operations[id - part.first_operation].after) {
                if (siblings.empty()) siblings = operations_by_name(part);
                const OperationId earlier = find(siblings, name);
                if (earlier == none) report_stranger(name, part_id, place(part_id, id, "after"));
                if (earlier != none) after.push_back(earlier);
            }
            if (spec.in_order && id > part.first_operation && std::ranges::count(after, id - 1) == 0) {
                after.push_back(id - 1);
            }
        }
    }

    /// A part with an unknown name in a branch gets no choices, since what is left of them could seem to overlap.
    void add_choices(PartId part) {
        const PartSpec& spec = spec_.parts[part];
        if (spec.choices.empty()) return;
        const Index own = operations_by_name(instance_.parts[part]);
        const std::size_t earlier = instance_.choices.size();
        bool all_known = true;
        for (int index = 0; index < std::ssize(spec.choices); ++index) {
            const auto& [name, branches] = spec.choices[index];
            Choice choice{name, part, std::vector<std::vector<OperationId>>(branches.size())};
            for (std::size_t branch = 0; branch < branches.size(); ++branch) {
                for (const std::string& operation : branches[branch]) {
                    if (choice.branches[branch].emplace_back(find(own, operation)) != none) continue;
                    all_known = false;
                    faults_.add(fmt::format("parts[{}].choices[{}].branches[{}]", part, index, branch),
                                fmt::format("unknown operation {} in {}, expected one of the same part{}",
                                            in_quotes(operation), choice_label(name, index, spec.name),
                                            did_you_mean(operation, operation_names(part))));
                }
            }
            instance_.choices.push_back(std::move(choice));
        }
        if (!all_known) instance_.choices.resize(earlier);
    }

    /// Reports that `part` has no operation `name`.
    void report_stranger(const std::string& name, PartId part, const std::string& place) {
        const auto elsewhere = std::ranges::find(instance_.operations, name, &Operation::name);
        if (elsewhere != instance_.operations.end()) {
            faults_.add(place, fmt::format("{} is an operation of part {}, expected one of the same part {}",
                                           in_quotes(name), in_quotes(instance_.parts[elsewhere->part].name),
                                           in_quotes(instance_.parts[part].name)));
            return;
        }
        faults_.add(place, fmt::format("unknown operation {}, expected one of the same part{}", in_quotes(name),
                                       did_you_mean(name, operation_names(part))));
    }

    [[nodiscard]] std::vector<std::string> operation_names(PartId part) const {
        return names_of(spec_.parts[part].operations);
    }

    Table setup_table(TableSpec& spec, const std::string& place) {
        if (spec.rows && families_by_name_ && !spec_.setup.families) {
            faults_.add(place, "operations have families, so a matrix needs setup.families to name its rows");
            return {};
        }
        return table(spec, instance_.families.size(), spec_.setup.families ? "family" : "operation", place);
    }

    void add_setups() {
        instance_.setup_mode = spec_.setup.mode;
        instance_.unbroken_setups = spec_.setup.unbroken;
        instance_.setup_times = setup_table(spec_.setup.times, "setup.times");
        for (auto& [name, times] : spec_.setup.by_machine) {
            const MachineId id = machine(name, [] { return "setup.by_machine"; });
            if (id != none) instance_.machines[id].setup_times = setup_table(times, "setup.by_machine." + name);
        }
    }

    void add_initial_families() {
        for (const auto& [name, family] : spec_.setup.initial) {
            const MachineId id = machine(name, [] { return "setup.initial"; });
            if (id != none) instance_.machines[id].initial_family = initial_family(family, "setup.initial." + name);
        }
    }

    FamilyId initial_family(const std::string& name, const std::string& place) {
        if (families_by_name_ && !spec_.setup.families) return find_or_add_family(name);
        const std::vector<std::string>& families = instance_.families;
        const auto found = std::ranges::find(families, name);
        if (found == families.end()) {
            faults_.add(place, fmt::format("unknown family {}, expected one of setup.families{}", in_quotes(name),
                                           did_you_mean(name, families)));
            return none;
        }
        if (!families_by_name_ && std::find(found + 1, families.end(), name) != families.end()) {
            faults_.add(place, fmt::format("several parts have an operation {}; name the rows in setup.families",
                                           in_quotes(name)));
        }
        return static_cast<FamilyId>(found - families.begin());
    }

    InstanceSpec spec_;
    Faults& faults_;
    Instance instance_;
    Index machines_;
    Index workers_;
    Index parts_;  ///< It is filled once an operation needs a part.
    Index families_;
    std::unordered_set<std::string> unknown_workers_;
    std::unordered_set<std::string> unknown_machines_;
    bool families_by_name_ = has_named_families(spec_);
};

}  // namespace

Instance resolve_names(InstanceSpec spec, Faults& faults) { return Builder(std::move(spec), faults).build(); }

/// The spans that repeat are sorted only now, so that a fault names the place that the file has them in.
std::vector<std::string> finish_building(Instance& instance, Faults& faults) {
    const auto use_least_decimals = [&] {
        if (instance.decimals > 0 && instance.decimals <= most_decimals)
            set_decimals(instance, least_decimals(instance));
    };
    for (Operation& operation : instance.operations) take_least_times(operation);
    use_least_decimals();
    validate_form(instance, faults);
    for (Calendar& calendar : instance.calendars) std::ranges::sort(calendar.hours.open);
    std::vector<std::string> notes = leave_out_impossible(instance, faults);
    if (!notes.empty()) use_least_decimals();
    validate_times(instance, faults);
    return notes;
}

Instance build_instance(InstanceSpec spec, const std::string& source, std::vector<std::string>& notes) {
    Faults faults(source);
    Instance instance = resolve_names(std::move(spec), faults);
    notes = finish_building(instance, faults);
    return instance;
}

Instance build_instance(InstanceSpec spec, const std::string& source) {
    std::vector<std::string> notes;
    return build_instance(std::move(spec), source, notes);
}

}  // namespace isleplan
