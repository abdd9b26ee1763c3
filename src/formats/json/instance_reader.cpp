#include "formats/json/instance_reader.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <initializer_list>
#include <string>
#include <vector>

#include "formats/json/walker.hpp"
#include "formats/scalars.hpp"
#include "formats/times.hpp"
#include "model/limits.hpp"

namespace isleplan::json {
namespace {

std::string as_text(const Scalar& value) {
    if (value.kind == Scalar::Kind::integer) return std::to_string(value.integer);
    if (value.kind == Scalar::Kind::real) {
        if (const WholeNumber number(value.text); number.ok()) return std::to_string(number.value);
    }
    return std::string(value.text);
}

/// Returns what is wrong with `value`, and then leaves `target` as it is.
std::string assign_number(std::int64_t& target, const Scalar& value, std::string_view what) {
    if (value.kind == Scalar::Kind::integer) {
        target = value.integer;
        return {};
    }
    const std::string_view text = trimmed(value.text);
    if (value.kind == Scalar::Kind::string) {
        if (std::string doubt = separator_complaint(text); !doubt.empty()) return doubt;
    }
    const WholeNumber number(text);
    if (!number.ok()) return number.complaint(text, what);
    target = number.value;
    return {};
}

std::string assign_time(Time& target, const Scalar& value) {
    if (value.kind == Scalar::Kind::integer && value.integer >= 0 && value.integer <= limits::horizon) {
        target = packed({value.integer, 0});
        return {};
    }
    const std::string text = value.kind == Scalar::Kind::integer ? as_text(value) : std::string(trimmed(value.text));
    if (value.kind == Scalar::Kind::string) {
        if (std::string doubt = separator_complaint(text); !doubt.empty()) return doubt;
    }
    const WrittenTime written(text);
    if (!written.ok()) return written.complaint(text);
    target = packed(written.value);
    return {};
}

Slot time(Time& target) {
    return {.expected = a_time, .scalar = [&target](const Scalar& value) { return assign_time(target, value); }};
}

/// A table that passed through a spreadsheet or MATLAB has 1 and 0, or the words in any case.
Slot flag(bool& target) {
    return {.expected = "true or false",
            .scalar =
                [&target](const Scalar& value) {
                    const std::string text = lower_case(as_text(value));
                    target = text == "true" || text == "1";
                    if (target || text == "false" || text == "0") return std::string();
                    return fmt::format("found {}, expected true or false", in_quotes(as_text(value)));
                },
            .takes_boolean = true};
}

Slot pieces(std::int64_t& target) {
    static constexpr std::string_view what = "a count of pieces";
    return {.expected = what, .scalar = [&target](const Scalar& value) { return assign_number(target, value, what); }};
}

Slot weight(std::int64_t& target) {
    static constexpr std::string_view what = "a weight";
    return {.expected = what, .scalar = [&target](const Scalar& value) { return assign_number(target, value, what); }};
}

template <typename Text>
Slot name(Text& target) {
    return {.expected = "a name", .scalar = [&target](const Scalar& value) {
                target = as_text(value);
                return std::string();
            }};
}

Slot or_null(Slot slot) {
    slot.nullable = true;
    return slot;
}

template <typename Item>
Slot list(std::vector<Item>& target, std::string_view expected, Slot (*item)(Item&)) {
    return {.expected = expected, .item = [&target, item] { return item(target.emplace_back()); }, .lone_item = true};
}

Slot names(std::vector<std::string>& target) { return list(target, "a list of names", name<std::string>); }

template <typename Value>
Slot by_machine(ByMachine<Value>& target, Slot (*value)(Value&)) {
    return {.expected = "an object with a key for each machine",
            .member = [&target, value](const std::string& machine) {
                return value(target.emplace_back(machine, Value{}).second);
            }};
}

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

Slot unknown_key(const std::string& key, std::initializer_list<std::string> known) {
    return {.fault = fmt::format("unknown key {}, expected one of {}{}", in_quotes(key),
                                 fmt::join(known.begin(), known.end(), ", "), did_you_mean(key, known))};
}

Slot plant(PlantSpec& target) {
    return {.expected = "a plant, as an object", .member = [&target](const std::string& key) {
                if (key == "name") return name(target.name);
                if (key == "machines") return names(target.machines);
                if (key == "transport") return table(target.transport);
                return unknown_key(key, {"name", "machines", "transport"});
            }};
}

Slot operation(OperationSpec& target) {
    return {.expected = "an operation, as an object", .member = [&target](const std::string& key) {
                if (key == "name") return name(target.name);
                if (key == "times") return by_machine(target.times, time);
                if (key == "after") return or_null(names(target.after));
                if (key == "family") return or_null(name(target.family));
                return unknown_key(key, {"name", "times", "after", "family"});
            }};
}

Slot choice(ChoiceSpec& target) {
    return {.expected = "a choice, as an object", .member = [&target](const std::string& key) {
                if (key == "name") return or_null(name(target.name));
                if (key == "branches") return list(target.branches, "a list of branches", names);
                return unknown_key(key, {"name", "branches"});
            }};
}

Slot due(std::optional<Time>& target) {
    return {.expected = a_time,
            .scalar = [&target](const Scalar& value) { return assign_time(target.emplace(), value); },
            .nullable = true};
}

Slot part(PartSpec& target) {
    return {.expected = "a part, as an object", .member = [&target](const std::string& key) {
                if (key == "name") return name(target.name);
                if (key == "lot") return pieces(target.lot);
                if (key == "unit_load") return pieces(target.unit_load.emplace(1));
                if (key == "release") return time(target.release);
                if (key == "due") return due(target.due);
                if (key == "in_order") return or_null(flag(target.in_order));
                if (key == "weight") return weight(target.weight);
                if (key == "operations") return list(target.operations, "a list of operations", operation);
                if (key == "choices") return or_null(list(target.choices, "a list of choices", choice));
                return unknown_key(
                    key, {"name", "lot", "unit_load", "release", "due", "weight", "in_order", "operations", "choices"});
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
                return unknown_key(key, {"mode", "families", "times", "by_machine", "initial"});
            }};
}

Slot version() {
    return {.expected = "1", .scalar = [](const Scalar& value) {
                const std::string text = as_text(value);
                if (WholeNumber(text).value == 1) return std::string();
                return fmt::format("found {}, but this program reads only version 1", in_quotes(text));
            }};
}

Slot instance(InstanceSpec& target) {
    return {.expected = "an instance, as an object", .member = [&target](const std::string& key) {
                if (key == "$schema") return Slot{};
                if (key == "version") return version();
                if (key == "name") return or_null(name(target.name));
                if (key == "note") return or_null(name(target.note));
                if (key == "unit_load") return pieces(target.unit_load.emplace(1));
                if (key == "plants") return list(target.plants, "a list of plants", plant);
                if (key == "plant_transport") return table(target.plant_transport);
                if (key == "available_from") return by_machine(target.available_from, time);
                if (key == "parts") return list(target.parts, "a list of parts", part);
                if (key == "setup") return setup(target.setup);
                return unknown_key(key, {"version", "name", "note", "unit_load", "plants", "plant_transport",
                                         "available_from", "parts", "setup"});
            }};
}

/// Counts the entries of the row with which `text` begins, and returns its length.
std::size_t skim_row(std::string_view text, std::int64_t& entries) {
    const std::string_view row = text.substr(0, text.find(']'));
    entries += 1 + std::count(row.begin(), row.end(), ',');
    return row.size();
}

/// Refuses a file that is past a limit before anything is stored for it, by counting punctuation alone: operations are
/// the objects five deep, their alternatives the keys six deep, and table entries the items of a list in a list.
/// A part's choices are as deep, but are none of these.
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
                alternatives += open.size() == 6 && !in_choices ? 1 : 0;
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
    walk(text, instance(spec), faults);
}

}  // namespace isleplan::json
