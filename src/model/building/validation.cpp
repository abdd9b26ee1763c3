#include "model/building/validation.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <functional>
#include <span>
#include <string_view>
#include <unordered_map>
#include <utility>
#include <vector>

#include "model/assemblies/component_faults.hpp"
#include "model/calendars/calendar_faults.hpp"
#include "model/families.hpp"
#include "model/fixed/fixed_faults.hpp"
#include "model/limits.hpp"
#include "model/plans/choice_faults.hpp"
#include "model/text/places.hpp"
#include "model/text/utf8.hpp"
#include "model/times/ticks.hpp"
#include "model/timing.hpp"
#include "model/workers/worker_faults.hpp"

namespace isleplan {
namespace {

/// The operations of one cycle in `part`, each before the next and the first again at the end; or none.
std::vector<OperationId> find_cycle(const Instance& instance, const Part& part) {
    enum class Mark { unseen, on_path, done };
    std::vector<Mark> marks(part.operation_count, Mark::unseen);
    std::vector<std::size_t> followed(part.operation_count, 0);
    std::vector<OperationId> path;
    for (OperationId root = part.first_operation; root < part.end_operation(); ++root) {
        for (path.push_back(root); !path.empty();) {
            const int local = path.back() - part.first_operation;
            const std::vector<OperationId>& after = instance.operations[path.back()].after;
            if (followed[local] == after.size()) {
                marks[local] = Mark::done;
                path.pop_back();
                continue;
            }
            marks[local] = Mark::on_path;
            const OperationId earlier = after[followed[local]++];
            if (earlier < part.first_operation || earlier >= part.end_operation()) continue;
            const Mark mark = marks[earlier - part.first_operation];
            if (mark == Mark::unseen) path.push_back(earlier);
            if (mark != Mark::on_path) continue;
            path.erase(path.begin(), std::ranges::find(path, earlier));
            path.push_back(earlier);
            std::ranges::reverse(path);
            return path;
        }
    }
    return {};
}

/// Whether `groups` hold all `members` in consecutive ranges, and each member points back at its group.
template <typename Group, typename Member>
bool cover(const std::vector<Group>& groups, int Group::*first, int Group::*count, const std::vector<Member>& members,
           int Member::*owner) {
    std::int64_t next = 0;
    for (int id = 0; id < std::ssize(groups); ++id) {
        if (groups[id].*first != next || groups[id].*count < 0) return false;
        for (int left = groups[id].*count; left > 0; --left, ++next) {
            if (next == std::ssize(members) || members[next].*owner != id) return false;
        }
    }
    return next == std::ssize(members);
}

/// Texts go into JSON, which could not be read back with a broken character in it.
std::string encoding_fault(std::string_view text) {
    const std::size_t at = utf8_prefix(text);
    if (at == text.size()) return {};
    return fmt::format("found the byte 0x{:02x}, expected text in UTF-8", static_cast<unsigned char>(text[at]));
}

class Validator {
public:
    Validator(const Instance& instance, Faults& faults) : instance_(instance), faults_(faults) {}

    void run() {
        check_limits();
        check_ranges();
        check_decimals();
        check_all_names();
        check_shop();
        if (instance_.parts.empty()) faults_.add("parts", "found no part, expected at least one");
        if (instance_.machines.empty()) faults_.throw_if_any();  // Without machines, every operation would get a fault.
        for (PartId part = 0; part < instance_.part_count(); ++part) check_part(part);
        validate_choices(instance_, faults_);
        validate_components(instance_, faults_);
        validate_workers(instance_, faults_);
        validate_calendars(instance_, faults_);
        validate_fixed(instance_, faults_);
        faults_.throw_if_any();
    }

private:
    [[nodiscard]] std::string machine_place(MachineId id) const {
        const PlantId plant = instance_.machines[id].plant;
        return fmt::format("plants[{}].machines[{}]", plant, id - instance_.plants[plant].first_machine);
    }

    void check_limits() {
        const auto entries_of = [](const Table& table) { return std::int64_t{table.size()} * table.size(); };
        std::int64_t entries = entries_of(instance_.setup_times) + entries_of(instance_.plant_transport);
        for (const Plant& plant : instance_.plants) entries += entries_of(plant.transport);
        for (const Machine& machine : instance_.machines) {
            if (machine.setup_times) entries += entries_of(*machine.setup_times);
        }
        std::int64_t alternatives = 0;
        for (const Operation& operation : instance_.operations) alternatives += std::ssize(operation.alternatives);
        faults_.require_at_most("plants", instance_.machine_count(), limits::machines, "machines");
        faults_.require_at_most("parts", instance_.operation_count(), limits::operations, "operations");
        faults_.require_at_most("parts", alternatives, limits::alternatives, "alternatives");
        faults_.require_at_most("", entries, limits::table_entries, "table entries");
    }

    void check_ranges() {
        if (!cover(instance_.plants, &Plant::first_machine, &Plant::machine_count, instance_.machines,
                   &Machine::plant)) {
            faults_.fail("plants", "expected each plant to hold a consecutive range of machines that name it");
        }
        if (!cover(instance_.parts, &Part::first_operation, &Part::operation_count, instance_.operations,
                   &Operation::part)) {
            faults_.fail("parts", "expected each part to hold a consecutive range of operations that name it");
        }
    }

    void check_decimals() {
        if (instance_.decimals < 0 || instance_.decimals > most_decimals) {
            faults_.fail("decimals", fmt::format("found {}, expected 0 to {}", instance_.decimals, most_decimals));
        }
        if (const int least = least_decimals(instance_); least != instance_.decimals) {
            faults_.add("decimals",
                        fmt::format("found {}, expected the least that fits, {}", instance_.decimals, least));
        }
    }

    template <typename Things, typename Name>
    void check_names(const Things& things, Name name_of, const std::function<std::string(int)>& place) {
        std::unordered_map<std::string_view, int> seen(things.size());
        for (int id = 0; id < std::ssize(things); ++id) {
            const std::string& name = std::invoke(name_of, things[id]);
            if (name.empty()) {
                faults_.add(place(id), "found no name, expected one");
            } else if (const std::string fault = encoding_fault(name); !fault.empty()) {
                faults_.add(place(id), fault);
            } else if (std::ranges::any_of(name, [](unsigned char letter) { return letter < ' '; })) {
                faults_.add(place(id), fmt::format("the name {} holds a control character", in_quotes(name)));
            } else if (const auto [first, is_new] = seen.emplace(name, id); !is_new) {
                faults_.add(place(id), fmt::format("duplicate name {}, already given to {}", in_quotes(name),
                                                   place(first->second)));
            }
        }
    }

    void check_all_names() {
        if (const std::string fault = encoding_fault(instance_.name); !fault.empty()) faults_.add("name", fault);
        if (const std::string fault = encoding_fault(instance_.note); !fault.empty()) faults_.add("note", fault);
        check_names(instance_.plants, &Plant::name, [](int id) { return fmt::format("plants[{}]", id); });
        check_names(instance_.machines, &Machine::name, [&](int id) { return machine_place(id); });
        check_names(instance_.workers, &Worker::name, [](int id) { return fmt::format("workers[{}]", id); });
        check_names(instance_.parts, &Part::name, [](int id) { return fmt::format("parts[{}]", id); });
        for (const Part& part : instance_.parts) {
            check_names(std::span(instance_.operations).subspan(part.first_operation, part.operation_count),
                        &Operation::name,
                        [&](int local) { return operation_place(instance_, part.first_operation + local); });
        }
        // Families that are the operations' own names have just been checked.
        if (families_are_operations(instance_)) return;
        check_names(instance_.families, std::identity(), [](int id) { return fmt::format("setup.families[{}]", id); });
    }

    /// `place` is a function, so that its text is built only if there is a fault.
    template <typename LazyPlace>
    void check_number(std::int64_t value, std::int64_t least, const LazyPlace& place, int decimals = 0) {
        if (value < least) {
            faults_.add(place(), fmt::format("found {}{}, expected {} or more", value < 0 ? "the negative number " : "",
                                             Decimal{value, decimals}.text(), least));
        } else if (value > limits::horizon) {
            faults_.add(place(), fmt::format("found {}, but the limit is 2^53 = {}", value, limits::horizon));
        }
    }

    template <typename LazyPlace>
    void check_time(Time time, const LazyPlace& place) {
        check_number(time, 0, place, instance_.decimals);
    }

    void check_table(const Table& table, std::int64_t size, std::string_view things, const std::string& place) {
        if (table.is_matrix() ? table.size() != size || std::ssize(table.cells()) != size * size
                              : table.cells().size() != 1) {
            faults_.add(place, fmt::format("expected one number or {0} rows of {0}, one for each {1}", size, things));
            return;
        }
        for (std::int64_t cell = 0; cell < std::ssize(table.cells()); ++cell) {
            check_time(table.cells()[cell], [&] {
                return table.is_matrix() ? fmt::format("{}[{}][{}]", place, cell / size, cell % size) : place;
            });
        }
    }

    void check_shop() {
        if (instance_.plants.empty()) faults_.add("plants", "found no plant, expected at least one");
        for (PlantId id = 0; id < std::ssize(instance_.plants); ++id) {
            const Plant& plant = instance_.plants[id];
            const std::string place = fmt::format("plants[{}]", id);
            if (plant.machine_count == 0) faults_.add(place + ".machines", "found no machine, expected at least one");
            check_table(plant.transport, plant.machine_count, "machine", place + ".transport");
        }
        check_table(instance_.plant_transport, std::ssize(instance_.plants), "plant", "plant_transport");
        check_time(instance_.now, [] { return "now"; });
        if (instance_.clock && instance_.clock->date({}).empty())
            faults_.add("clock.start", "expected a date of the years 1 to 9999");
        const std::int64_t families = std::ssize(instance_.families);
        check_table(instance_.setup_times, families, "family", "setup.times");
        for (const Machine& machine : instance_.machines) {
            check_time(machine.available_from, [&] { return "available_from." + machine.name; });
            if (machine.initial_family < none || machine.initial_family >= families) {
                faults_.add("setup.initial." + machine.name,
                            fmt::format("there is no family {}", machine.initial_family));
            }
            if (!machine.setup_times) continue;
            check_table(*machine.setup_times, families, "family", "setup.by_machine." + machine.name);
        }
    }

    void check_part(PartId id) {
        const Part& part = instance_.parts[id];
        const std::string place = fmt::format("parts[{}]", id);
        check_number(part.lot, 1, [&] { return place + ".lot"; });
        if (part.unit_load != part.lot) check_number(part.unit_load, 1, [&] { return place + ".unit_load"; });
        check_time(part.release, [&] { return place + ".release"; });
        if (part.due)
            check_number(
                *part.due, -limits::horizon, [&] { return place + ".due"; }, instance_.decimals);
        check_number(part.weight, 0, [&] { return place + ".weight"; });
        if (part.operation_count == 0) faults_.add(place + ".operations", "found no operation, expected at least one");
        faults_.require_at_most(place, part.operation_count, limits::operations_per_part, "operations in one part");
        for (OperationId operation = part.first_operation; operation < part.end_operation(); ++operation) {
            check_alternatives(operation);
            check_setups_and_wait(operation);
            check_precedences(operation);
            const FamilyId family = instance_.operations[operation].family;
            if (family < 0 || family >= std::ssize(instance_.families)) {
                faults_.add(operation_place(instance_, operation) + ".family",
                            fmt::format("there is no family {}", family));
            }
        }
        std::vector<std::string> cycle;
        for (const OperationId step : find_cycle(instance_, part)) {
            cycle.push_back(in_quotes(instance_.operations[step].name));
        }
        if (!cycle.empty())
            faults_.add(place, fmt::format("the precedences form a cycle: {}", fmt::join(cycle, " -> ")));
    }

    void check_alternatives(OperationId id) {
        const Operation& operation = instance_.operations[id];
        const auto place = [&] { return operation_place(instance_, id) + ".times"; };
        if (operation.alternatives.empty()) {
            faults_.add(place(),
                        fmt::format("operation {} has no machine, expected at least one", in_quotes(operation.name)));
        }
        MachineId last = none;
        for (const Alternative& alternative : operation.alternatives) {
            if (alternative.machine <= last || alternative.machine >= instance_.machine_count()) {
                faults_.add(place(), "expected machines of the instance, each once and in rising order");
                return;
            }
            last = alternative.machine;
            check_time(alternative.unit_time, [&] { return place() + "." + instance_.machines[last].name; });
        }
    }

    void check_setups_and_wait(OperationId id) {
        const Operation& operation = instance_.operations[id];
        const auto place = [&] { return operation_place(instance_, id) + ".setup"; };
        check_time(operation.wait, [&] { return operation_place(instance_, id) + ".wait"; });
        if (operation.setups.empty()) return;
        const auto [least, most] = std::ranges::minmax(operation.setups);
        check_time(least < 0 ? least : most, place);
        if (operation.setups.size() != operation.alternatives.size() || (least == 0 && most == 0))
            faults_.add(place(), "expected a time for each alternative, or none if all are 0");
    }

    void check_precedences(OperationId id) {
        const auto report = [&](const std::string& message) {
            faults_.add(operation_place(instance_, id) + ".after", message);
        };
        for (const OperationId earlier : instance_.operations[id].after) {
            if (earlier < 0 || earlier >= instance_.operation_count()) {
                report(fmt::format("there is no operation {}", earlier));
                continue;
            }
            const std::string& name = instance_.operations[earlier].name;
            if (instance_.operations[earlier].part != instance_.operations[id].part) {
                report(fmt::format("{} is an operation of part {}, expected one of the same part {}", in_quotes(name),
                                   in_quotes(instance_.part_of(earlier).name), in_quotes(instance_.part_of(id).name)));
            } else if (std::exchange(last_follower_[earlier], id) == id) {
                report(fmt::format("duplicate name {}", in_quotes(name)));
            }
        }
    }

    const Instance& instance_;
    Faults& faults_;
    std::vector<OperationId> last_follower_ = std::vector<OperationId>(instance_.operations.size(), none);
};

}  // namespace

void validate_form(const Instance& instance, Faults& faults) { Validator(instance, faults).run(); }

void validate_times(const Instance& instance, Faults& faults) {
    validate_hours(instance, faults);
    if (horizon(instance) > limits::horizon) {
        faults.fail("", fmt::format("a schedule could last beyond the horizon limit of 2^53 = {}; use a coarser "
                                    "unit of time{}",
                                    limits::horizon, instance.decimals > 0 ? ", or fewer decimal places" : ""));
    }
    validate_fixed_together(instance, faults);
}

void validate(const Instance& instance, const std::string& source) {
    Faults faults(source);
    validate_form(instance, faults);
    validate_times(instance, faults);
}

}  // namespace isleplan
