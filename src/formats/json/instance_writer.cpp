#include <fmt/format.h>

#include <algorithm>
#include <span>
#include <string>
#include <utility>

#include "isleplan/formats/instance_file.hpp"
#include "model/calendars/dates.hpp"
#include "model/families.hpp"
#include "model/staffing.hpp"

namespace isleplan {
namespace {

std::string json_string(std::string_view text) {
    std::string result = "\"";
    for (const char letter : text) {
        if (letter == '"' || letter == '\\') result += '\\';
        if (static_cast<unsigned char>(letter) < ' ') {
            result += fmt::format("\\u{:04x}", letter);
        } else {
            result += letter;
        }
    }
    return result + '"';
}

/// Lays the file out for people: a line for each operation and each row of a table. Defaults are left out.
class Writer {
public:
    Writer(const Instance& instance, Moments moments)
        : instance_(instance), writes_dates_(moments == Moments::as_dates && instance.clock) {}

    std::string write() && {
        open('{');
        member("version") += '1';
        member("name") += json_string(instance_.name);
        if (!instance_.note.empty()) member("note") += json_string(instance_.note);
        if (instance_.clock) clock(*instance_.clock);
        if (instance_.now != 0) member("now") += moment(instance_.now);
        if (common_unit_load_ > 0) member("unit_load") += std::to_string(common_unit_load_);
        list("plants", instance_.plants, &Writer::plant);
        table_unless_zero("plant_transport", instance_.plant_transport);
        available_from();
        if (!instance_.workers.empty()) workers();
        unattended();
        if (!instance_.calendars.empty()) list("calendars", instance_.calendars, &Writer::calendar);
        list("parts", instance_.parts, &Writer::part);
        setup();
        close('}');
        text_ += '\n';
        return std::move(text_);
    }

private:
    /// The unit load that all parts share, or 0 if they differ or none needs one.
    [[nodiscard]] std::int64_t common_unit_load() const {
        const auto& parts = instance_.parts;
        if (std::ranges::all_of(parts, [](const Part& part) { return part.unit_load == part.lot; })) return 0;
        const std::int64_t first = parts.front().unit_load;
        return std::ranges::all_of(parts, [&](const Part& part) { return part.unit_load == first; }) ? first : 0;
    }

    [[nodiscard]] std::string time(Time ticks) const { return instance_.in_units(ticks).text(); }

    /// A moment that no date gives exactly stays a number.
    [[nodiscard]] std::string moment(Time ticks) const {
        const std::string date = writes_dates_ ? instance_.clock->date(instance_.in_units(ticks)) : "";
        const __int128_t finest = __int128_t{ticks} * ticks_per_unit(most_decimals - instance_.decimals);
        return !date.empty() && instance_.clock->moment(date, most_decimals) == finest ? json_string(date)
                                                                                       : time(ticks);
    }

    [[nodiscard]] std::string machine_name(MachineId id) const { return json_string(instance_.machines[id].name); }

    [[nodiscard]] std::string worker_name(WorkerId id) const { return json_string(instance_.workers[id].name); }

    void open(char bracket) {
        text_ += bracket;
        ++depth_;
        first_ = true;
    }

    void close(char bracket) {
        text_ += '\n';
        text_.append(--depth_, ' ');
        text_ += bracket;
        first_ = false;
    }

    std::string& item() {
        text_ += std::exchange(first_, false) ? "\n" : ",\n";
        return text_.append(depth_, ' ');
    }

    std::string& member(std::string_view key) { return item() += json_string(key) + ": "; }

    template <typename Range, typename Spell>
    void one_line(std::string_view brackets, const Range& range, Spell spell) {
        text_ += brackets.front();
        std::string_view separator;
        for (const auto& each : range) (text_ += std::exchange(separator, ", ")) += spell(each);
        text_ += brackets.back();
    }

    template <typename Range, typename Write>
    void list(std::string_view key, const Range& range, Write write_item) {
        member(key);
        open('[');
        for (const auto& each : range) {
            item();
            (this->*write_item)(each);
        }
        close(']');
    }

    void table(std::string_view key, const Table& times) {
        member(key);
        if (!times.is_matrix()) {
            text_ += time(times(0, 0));
            return;
        }
        open('[');
        const std::size_t size = times.size();
        for (std::size_t row = 0; row < size; ++row) {
            item();
            one_line("[]", std::span(times.cells()).subspan(row * size, size), [&](Time cell) { return time(cell); });
        }
        close(']');
    }

    void table_unless_zero(std::string_view key, const Table& times) {
        if (times != Table()) table(key, times);
    }

    void plant(const Plant& plant) {
        open('{');
        member("name") += json_string(plant.name);
        member("machines");
        one_line("[]", std::span(instance_.machines).subspan(plant.first_machine, plant.machine_count),
                 [](const Machine& machine) { return json_string(machine.name); });
        table_unless_zero("transport", plant.transport);
        close('}');
    }

    void available_from() {
        const auto is_busy = [](const Machine& machine) { return machine.available_from > 0; };
        if (std::ranges::none_of(instance_.machines, is_busy)) return;
        member("available_from");
        open('{');
        for (const Machine& machine : instance_.machines) {
            if (is_busy(machine)) member(machine.name) += moment(machine.available_from);
        }
        close('}');
    }

    void workers() {
        std::vector<std::vector<MachineId>> machines_of(instance_.workers.size());
        for (MachineId id = 0; id < instance_.machine_count(); ++id) {
            for (const WorkerId worker : instance_.machines[id].workers) machines_of[worker].push_back(id);
        }
        member("workers");
        open('[');
        for (WorkerId worker = 0; worker < instance_.worker_count(); ++worker) {
            item() += R"({"name": )" + worker_name(worker) + R"(, "machines": )";
            one_line("[]", machines_of[worker], [&](MachineId id) { return machine_name(id); });
            text_ += '}';
        }
        close(']');
    }

    void unattended() {
        std::vector<std::string_view> names;
        for (const Machine& machine : instance_.machines) {
            if (machine.unattended) names.push_back(machine.name);
        }
        if (names.empty()) return;
        member("unattended");
        one_line("[]", names, json_string);
    }

    void clock(const Clock& clock) {
        member("clock") += fmt::format(R"({{"start": "{}", "unit": "{}"}})", clock.date({}),
                                       time_unit_names.at(static_cast<std::size_t>(clock.unit)));
    }

    void calendar(const Calendar& calendar) {
        open('{');
        if (calendar.machines && (!calendar.machines->empty() || calendar.workers.empty())) {
            member("machines");
            one_line("[]", *calendar.machines, [&](MachineId id) { return machine_name(id); });
        }
        if (!calendar.workers.empty()) {
            member("workers");
            one_line("[]", calendar.workers, [&](WorkerId id) { return worker_name(id); });
        }
        if (calendar.hours.period) repeating_hours(calendar.hours);
        if (!calendar.hours.also_open.empty()) list("also_open", calendar.hours.also_open, &Writer::span);
        if (!calendar.hours.closed.empty()) list("closed", calendar.hours.closed, &Writer::span);
        close('}');
    }

    void repeating_hours(const OpeningHours& hours) {
        const std::vector<std::string> texts =
            writes_dates_ ? weekly_texts(*instance_.clock, hours, instance_.decimals) : std::vector<std::string>();
        if (texts.empty()) member("period") += time(*hours.period);
        member("open");
        if (!texts.empty()) return one_line("[]", texts, json_string);
        one_line("[]", hours.open, [&](Span one) { return fmt::format("[{}, {}]", time(one.from), time(one.until)); });
    }

    void span(Span span) { text_ += fmt::format("[{}, {}]", moment(span.from), moment(span.until)); }

    void part(const Part& part) {
        const auto& [name, lot, unit_load, release, first_operation, operation_count, due, weight, hand_over] = part;
        open('{');
        member("name") += json_string(name);
        if (lot != 1) member("lot") += std::to_string(lot);
        if (common_unit_load_ == 0 && unit_load != lot) member("unit_load") += std::to_string(unit_load);
        if (release != 0) member("release") += moment(release);
        if (due) member("due") += moment(*due);
        if (weight != 1) member("weight") += std::to_string(weight);
        if (hand_over != whole_share) member("hand_over") += Decimal{hand_over, most_decimals}.text();
        list("operations", std::span(instance_.operations).subspan(first_operation, operation_count),
             &Writer::operation);
        const std::span<const Choice> choices = instance_.choices_of(instance_.operations[first_operation].part);
        if (!choices.empty()) list("choices", choices, &Writer::choice);
        close('}');
    }

    void choice(const Choice& choice) {
        text_ += choice.name.empty() ? "{" : R"({"name": )" + json_string(choice.name) + ", ";
        text_ += R"("branches": [)";
        std::string_view separator;
        for (const std::vector<OperationId>& branch : choice.branches) {
            text_ += std::exchange(separator, ", ");
            one_line("[]", branch, [&](OperationId id) { return json_string(instance_.operations[id].name); });
        }
        text_ += "]}";
    }

    void operation(const Operation& operation) {
        const auto& [name, part, family, alternatives, after, setups, wait, unbroken, needs, by_worker] = operation;
        text_ += R"({"name": )" + json_string(name) + R"(, "times": )";
        one_line("{}", alternatives, [&](const Alternative& alternative) {
            return machine_name(alternative.machine) + ": " + unit_time(operation, alternative);
        });
        if (!needs.empty()) {
            text_ += R"(, "needs": )";
            one_line("[]", needs, [&](PartId id) { return json_string(instance_.parts[id].name); });
        }
        if (!after.empty()) {
            text_ += R"(, "after": )";
            one_line("[]", after, [&](OperationId id) { return json_string(instance_.operations[id].name); });
        }
        if (lists_families_) text_ += R"(, "family": )" + json_string(instance_.families[family]);
        if (!setups.empty()) own_setups(operation);
        if (wait != 0) text_ += R"(, "wait": )" + time(wait);
        if (unbroken) text_ += R"(, "unbroken": true)";
        if (const Fixed* fixed =
                instance_.fixed_of(static_cast<OperationId>(&operation - instance_.operations.data()))) {
            text_ += fmt::format(R"(, "fixed": {{"machine": {}, "start": {}{}{}}})", machine_name(fixed->machine),
                                 moment(fixed->start), fixed->end ? R"(, "end": )" + moment(*fixed->end) : "",
                                 fixed->worker == none ? "" : R"(, "worker": )" + worker_name(fixed->worker));
        }
        text_ += '}';
    }

    [[nodiscard]] std::string unit_time(const Operation& operation, Alternative alternative) const {
        std::string text;
        for (const Staffing one : times_by_worker(operation, alternative.machine))
            text += (text.empty() ? "{" : ", ") + worker_name(one.worker) + ": " + time(one.unit_time);
        return text.empty() ? time(alternative.unit_time) : text + '}';
    }

    void own_setups(const Operation& operation) {
        text_ += R"(, "setup": )";
        if (std::ranges::count(operation.setups, operation.setups.front()) == std::ssize(operation.setups)) {
            text_ += time(operation.setups.front());
            return;
        }
        one_line("{}", operation.alternatives, [&](const Alternative& alternative) {
            return machine_name(alternative.machine) + ": " + time(operation.own_setup(alternative.machine));
        });
    }

    void setup() {
        const auto has_own = [](const Machine& machine) { return machine.setup_times.has_value(); };
        const bool by_machine = std::ranges::any_of(instance_.machines, has_own);
        const bool attached = instance_.setup_mode == SetupMode::attached;
        const bool initial = has_initial_families(instance_);
        const bool is_usual = attached && !instance_.unbroken_setups;
        if (is_usual && !lists_families_ && !by_machine && !initial && instance_.setup_times == Table()) return;
        member("setup");
        open('{');
        member("mode") += json_string(attached ? "attached" : "detached");
        if (instance_.unbroken_setups) member("unbroken") += "true";
        if (lists_families_) {
            member("families");
            one_line("[]", instance_.families, json_string);
        }
        table_unless_zero("times", instance_.setup_times);
        if (by_machine) {
            member("by_machine");
            open('{');
            for (const Machine& machine : instance_.machines) {
                if (machine.setup_times) table(machine.name, *machine.setup_times);
            }
            close('}');
        }
        if (initial) initial_families();
        close('}');
    }

    void initial_families() {
        member("initial");
        open('{');
        for (const Machine& machine : instance_.machines) {
            if (machine.initial_family == none) continue;
            member(machine.name) += json_string(instance_.families[machine.initial_family]);
        }
        close('}');
    }

    const Instance& instance_;
    bool writes_dates_;
    std::int64_t common_unit_load_ = common_unit_load();
    bool lists_families_ = !families_are_operations(instance_);
    std::string text_;
    std::size_t depth_ = 0;
    bool first_ = true;
};

}  // namespace

std::string instance_to_json(const Instance& instance, Moments moments) {
    // An instance travels between ranks and into run files as this text. A new member stops this binding from
    // compiling, or that of a part or an operation: write it and read it in instance_reader.cpp before you bind it.
    [[maybe_unused]] const auto& [name, note, plants, machines, parts, operations, plant_transport, families,
                                  setup_times, setup_mode, choices, decimals, calendars, unbroken_setups, fixed, now,
                                  clock, workers] = instance;
    return Writer(instance, moments).write();
}

std::string instance_to_json(const Instance& instance) { return instance_to_json(instance, Moments::as_numbers); }

}  // namespace isleplan
