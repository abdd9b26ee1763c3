#include "formats/json/instance_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <string>
#include <vector>

#include "formats/json/calendar_slots.hpp"
#include "formats/json/slots.hpp"
#include "formats/text/scalars.hpp"
#include "model/limits.hpp"

namespace isleplan::json {
namespace {

Slot pieces(std::int64_t& target) { return whole(target, "a count of pieces"); }

Slot table(TableSpec& target) {
    Slot slot = time(target.every_pair);
    slot.expected = "one time or a matrix of times";
    slot.begin_list = [&target] { target.rows.emplace(); };
    slot.item = [&target] {
        std::vector<std::vector<Time>>& rows = *target.rows;
        const std::size_t likely_length = rows.empty() ? 0 : rows.back().size();
        rows.emplace_back().reserve(likely_length);
        return Slot{.expected = "a row of times", .item = [&row = rows.back()] { return time(row.emplace_back()); }};
    };
    return slot;
}

Slot plant(PlantSpec& target) {
    return {.expected = "a plant, as an object", .member = [&target](const std::string& key) {
                if (key == "name") return name(target.name);
                if (key == "machines") return names(target.machines);
                if (key == "transport") return table(target.transport);
                return unknown_key(key, {"name", "machines", "transport"});
            }};
}

Slot worker(WorkerSpec& target) {
    return {.expected = "a worker, as an object", .member = [&target](const std::string& key) {
                if (key == "name") return name(target.name);
                if (key == "machines") return or_null(names(target.machines));
                return unknown_key(key, {"name", "machines"});
            }};
}

/// A machine's time goes into `times`, and moves to `times_by_worker` if it turns out to be an object.
Slot unit_time(OperationSpec& target, const std::string& machine) {
    Slot slot = time(target.times.emplace_back(machine, 0).second);
    slot.expected = "a time, or an object with one for each worker";
    slot.begin_object = [&target] {
        target.times_by_worker.emplace_back(std::move(target.times.back().first), ByWorker<Time>());
        target.times.pop_back();
    };
    slot.member = [&target](const std::string& who) {
        return time(target.times_by_worker.back().second.emplace_back(who, 0).second);
    };
    return slot;
}

Slot unit_times(OperationSpec& target) {
    return {.expected = "an object with a key for each machine",
            .member = [&target](const std::string& machine) { return unit_time(target, machine); }};
}

Slot own_setup(OperationSpec& target) {
    Slot slot = time(target.setup);
    slot.expected = "one time or an object with a key for each machine";
    slot.member = by_machine(target.setup_by_machine, time).member;
    return slot;
}

/// `target` gets a value with its first key, so that null leaves it without one.
Slot fixed(std::optional<FixedSpec>& target, const Dates& dates) {
    return {.expected = "an object with a machine and a start",
            .member =
                [&target, &dates](const std::string& key) {
                    if (!target) target.emplace();
                    if (key == "machine") return name(target->machine);
                    if (key == "start") return moment(target->start, dates);
                    if (key == "end") return optional_moment(target->end, dates);
                    if (key == "worker") return or_null(name(target->worker));
                    return unknown_key(key, {"machine", "start", "end", "worker"});
                },
            .end =
                [](const Keys& keys, std::int64_t /*count*/) {
                    return missing_key(keys, {"machine", "start"});
                },
            .nullable = true};
}

Slot operation(OperationSpec& target, const Dates& dates) {
    return {.expected = "an operation, as an object", .member = [&target, &dates](const std::string& key) {
                if (key == "name") return name(target.name);
                if (key == "times") return unit_times(target);
                if (key == "needs") return or_null(names(target.needs));
                if (key == "after") return or_null(names(target.after));
                if (key == "family") return or_null(name(target.family));
                if (key == "setup") return or_null(own_setup(target));
                if (key == "wait") return or_null(time(target.wait));
                if (key == "unbroken") return or_null(flag(target.unbroken));
                if (key == "fixed") return fixed(target.fixed, dates);
                return unknown_key(key,
                                   {"name", "times", "after", "family", "setup", "wait", "unbroken", "fixed", "needs"});
            }};
}

Slot choice(ChoiceSpec& target) {
    return {.expected = "a choice, as an object", .member = [&target](const std::string& key) {
                if (key == "name") return or_null(name(target.name));
                if (key == "branches") return list(target.branches, "a list of branches", names);
                return unknown_key(key, {"name", "branches"});
            }};
}

Slot part(PartSpec& target, const Dates& dates) {
    return {.expected = "a part, as an object", .member = [&target, &dates](const std::string& key) {
                if (key == "name") return name(target.name);
                if (key == "lot") return pieces(target.lot);
                if (key == "unit_load") return pieces(target.unit_load.emplace(1));
                if (key == "release") return moment(target.release, dates);
                if (key == "due") return due_date(target.due, dates);
                if (key == "in_order") return or_null(flag(target.in_order));
                if (key == "hand_over") return or_null(share(target.hand_over));
                if (key == "weight") return whole(target.weight, "a weight");
                if (key == "operations") return list(target.operations, "a list of operations", operation, dates);
                if (key == "choices") return or_null(list(target.choices, "a list of choices", choice));
                return unknown_key(key, {"name", "lot", "unit_load", "release", "due", "weight", "in_order",
                                         "operations", "choices", "hand_over"});
            }};
}

Slot mode(SetupMode& target) {
    static constexpr std::string_view expected = R"("attached" or "detached")";
    return {.expected = expected, .scalar = [&target](const Scalar& value) {
                if (value.text == "detached") target = SetupMode::detached;
                if (value.text == "detached" || value.text == "attached") return std::string();
                return fmt::format("found {}, expected {}", in_quotes(as_text(value)), expected);
            }};
}

Slot setup(SetupSpec& target) {
    return {.expected = "an object", .member = [&target](const std::string& key) {
                if (key == "mode") return mode(target.mode);
                if (key == "families") return names(target.families.emplace());
                if (key == "times") return table(target.times);
                if (key == "by_machine") return by_machine(target.by_machine, table);
                if (key == "initial") return by_machine(target.initial, name<std::string>);
                if (key == "unbroken") return or_null(flag(target.unbroken));
                return unknown_key(key, {"mode", "families", "times", "by_machine", "initial", "unbroken"});
            }};
}

Slot version() {
    return {.expected = "1", .scalar = [](const Scalar& value) {
                const std::string text = as_text(value);
                if (WholeNumber(text).value == 1) return std::string();
                return fmt::format("found {}, but this program reads only version 1", in_quotes(text));
            }};
}

Slot instance(InstanceSpec& target, const Dates& dates) {
    return {.expected = "an instance, as an object", .member = [&target, &dates](const std::string& key) {
                if (key == "$schema" || key == "clock") return Slot{};
                if (key == "version") return version();
                if (key == "name") return or_null(name(target.name));
                if (key == "note") return or_null(name(target.note));
                if (key == "unit_load") return pieces(target.unit_load.emplace(1));
                if (key == "plants") return list(target.plants, "a list of plants", plant);
                if (key == "plant_transport") return table(target.plant_transport);
                if (key == "available_from") return by_machine(target.available_from, moment, dates);
                if (key == "parts") return list(target.parts, "a list of parts", part, dates);
                if (key == "setup") return setup(target.setup);
                if (key == "calendars") return or_null(list(target.calendars, "a list of calendars", calendar, dates));
                if (key == "workers") return or_null(list(target.workers, "a list of workers", worker));
                if (key == "unattended") return or_null(names(target.unattended));
                if (key == "now") return or_null(moment(target.now, dates));
                return unknown_key(
                    key, {"version", "name", "note", "unit_load", "plants", "plant_transport", "available_from",
                          "parts", "setup", "calendars", "now", "clock", "workers", "unattended"});
            }};
}

/// Counts the entries of the row with which `text` begins, and returns its length.
std::size_t skim_row(std::string_view text, std::int64_t& entries) {
    const std::string_view row = text.substr(0, text.find(']'));
    entries += 1 + std::count(row.begin(), row.end(), ',');
    return row.size();
}

/// Refuses a file that is past a limit before anything is stored for it, by counting punctuation alone: operations are
/// the objects five deep, their alternatives the keys six deep or more, and table entries the items of a list in a
/// list. A part's choices are as deep, but are none of these.
void check_size(std::string_view text, Faults& faults) {
    std::int64_t operations = 0;
    std::int64_t alternatives = 0;
    std::int64_t entries = 0;
    std::string open;
    bool in_choices = false;
    for (std::size_t at = 0; at < text.size() && std::ssize(open) <= limits::nesting; ++at) {
        switch (text[at]) {
            case '"':
                if (open.size() == 3) in_choices = open == "{[{" && text.substr(at).starts_with(R"("choices")");
                for (++at; at < text.size() && text[at] != '"'; ++at) at += text[at] == '\\' ? 1 : 0;
                break;
            case '{':
            case '[':
                open += text[at];
                if (open.size() <= 3) in_choices = false;
                if (in_choices) break;
                operations += open == "{[{[{" ? 1 : 0;
                if (open.ends_with("[[")) at += skim_row(text.substr(at + 1), entries);
                break;
            case '}':
            case ']':
                if (!open.empty()) open.pop_back();
                break;
            case ':':
                alternatives += open.size() >= 6 && !in_choices ? 1 : 0;
                break;
            default:
                break;
        }
    }
    faults.require_at_most("parts", operations, limits::operations, "operations");
    faults.require_at_most("parts", alternatives, limits::alternatives, "alternatives");
    faults.require_at_most("", entries, limits::table_entries, "table entries");
}

}  // namespace

void read_spec(std::string_view text, InstanceSpec& spec, Faults& faults) {
    check_size(text, faults);
    spec.clock = read_clock(text, faults);
    walk(text, instance(spec, spec.clock), faults);
}

}  // namespace isleplan::json
