#include "cli/schedule_tables.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "isleplan/model/objective.hpp"
#include "model/calendars/dates.hpp"
#include "model/staffing.hpp"
#include "model/text/number_text.hpp"

namespace isleplan::cli {
namespace {

constexpr int most_lines_shown = 20;
constexpr int most_steps_shown = 100;

struct PartLine {
    PartId part = none;
    std::string text;
};

struct NamedLine {
    std::string_view name;
    std::string text;
};

/// Shows as many lines as fit on a screen, each behind its name. `kind` says what the names are of, and
/// `counted_as` what a line is.
std::string named_table(std::string_view kind, std::string_view heading, std::vector<NamedLine> lines,
                        std::string_view counted_as) {
    const std::int64_t hidden = std::ssize(lines) - most_lines_shown;
    if (hidden > 0) lines.resize(most_lines_shown);
    std::size_t width = kind.size();
    for (const NamedLine& line : lines) width = std::max(width, line.name.size());
    std::string table = fmt::format("{:{}}  {}\n", kind, width, heading);
    for (const auto& [name, text] : lines) table += fmt::format("{:{}}  {}\n", name, width, text);
    if (hidden > 0)
        table += fmt::format("and {}; the report lists all\n", counted(hidden, fmt::format("more {}", counted_as)));
    return table + "\n";
}

std::string part_table(const Instance& instance, std::string_view heading, std::vector<PartLine> lines,
                       std::string_view counted_as = "part") {
    std::vector<NamedLine> named;
    named.reserve(lines.size());
    for (PartLine& line : lines) named.push_back({instance.parts[line.part].name, std::move(line.text)});
    return named_table("part", heading, std::move(named), counted_as);
}

/// Such as "turn (lathe)", or "build (bench, fitter; needs shaft, case)".
std::string step_text(const Instance& instance, const Operation& operation, const Booking& booking) {
    std::vector<std::string_view> components;
    for (const PartId part : operation.needs) components.push_back(instance.parts[part].name);
    std::string text = fmt::format("{} ({}", operation.name, instance.machines[booking.machine].name);
    if (booking.worker != none) text += ", " + instance.workers[booking.worker].name;
    return components.empty() ? text + ")" : fmt::format("{}; needs {})", text, fmt::join(components, ", "));
}

/// Lists each part's route and machines, like the paper's Table 5.
std::string route_table(const Instance& instance, const Schedule& schedule) {
    const auto done = std::ranges::count(schedule.bookings, false, &Booking::is_skipped);
    if (instance.part_count() > most_lines_shown || done > most_steps_shown) return {};
    std::vector<std::vector<std::string>> steps(instance.parts.size());
    for (const OperationId id : schedule.by_start()) {
        const Operation& operation = instance.operations[id];
        steps[operation.part].push_back(step_text(instance, operation, schedule.bookings[id]));
    }
    std::vector<PartLine> lines;
    for (PartId part = 0; part < instance.part_count(); ++part) {
        lines.push_back({part, fmt::format("{}", fmt::join(steps[part], " > "))});
    }
    const char* heading =
        instance.workers.empty() ? "route: operation (machine)" : "route: operation (machine, worker)";
    return part_table(instance, heading, std::move(lines));
}

/// The busiest come first. A worker is busy with setups, and with the work on machines that are not unattended.
std::string worker_table(const Instance& instance, const Schedule& schedule) {
    struct Load {
        std::string_view name;
        std::int64_t operations = 0;
        Time busy = 0;
    };
    std::vector<Load> loads;
    for (const Worker& worker : instance.workers) loads.push_back({worker.name});
    for (OperationId id = 0; id < instance.operation_count(); ++id) {
        const Booking& booking = schedule.bookings[id];
        if (booking.worker == none) continue;
        const Time work = instance.part_of(id).lot * staffing_of(instance, id, booking).unit_time;
        ++loads[booking.worker].operations;
        loads[booking.worker].busy += booking.setup + (instance.machines[booking.machine].unattended ? 0 : work);
    }
    std::ranges::stable_sort(loads, std::greater{}, &Load::busy);
    std::vector<NamedLine> lines;
    for (const auto& [name, operations, busy] : loads)
        lines.push_back(
            {name, fmt::format("{} in {}", duration_text(instance, busy), counted(operations, "operation"))});
    return lines.empty() ? std::string() : named_table("worker", "busy for", std::move(lines), "worker");
}

/// Such as "finish: 2 (bore, hone)". Choices without a name, and branches, are counted from 1.
std::string branch_text(const Instance& instance, const Schedule& schedule, const Choice& choice, int branch) {
    std::vector<std::string_view> done;
    for (const OperationId id : choice.branches[branch]) {
        if (!schedule.bookings[id].is_skipped()) done.push_back(instance.operations[id].name);
    }
    if (done.empty()) done.emplace_back("no operation");
    const auto number = &choice - instance.choices_of(choice.part).data() + 1;
    return fmt::format("{}: {} ({})", choice.name.empty() ? fmt::format("choice {}", number) : choice.name, branch + 1,
                       fmt::join(done, ", "));
}

std::string branch_table(const Instance& instance, const Schedule& schedule) {
    if (!instance.has_choices()) return {};
    const std::vector<int> taken = branches_taken(instance, schedule);
    std::vector<PartLine> lines;
    for (ChoiceId id = 0; id < instance.choice_count(); ++id) {
        if (taken[id] == none) continue;
        const Choice& choice = instance.choices[id];
        const std::string text = branch_text(instance, schedule, choice, taken[id]);
        if (lines.empty() || lines.back().part != choice.part) {
            lines.push_back({choice.part, text});
        } else {
            lines.back().text += "; " + text;
        }
    }
    return part_table(instance, "choice: branch taken (its operations)", std::move(lines));
}

/// The parts whose lateness costs most come first.
std::string late_table(const Instance& instance, const Schedule& schedule) {
    if (!has_due_dates(instance)) return {};
    const std::vector<Time> finish = finish_times(instance, schedule);
    const auto delay = [&](PartId part) { return finish[part] - instance.parts[part].due.value_or(finish[part]); };
    std::vector<PartLine> lines;
    for (PartId id = 0; id < instance.part_count(); ++id) {
        if (delay(id) <= 0) continue;
        const Part& part = instance.parts[id];
        lines.push_back(
            {id, fmt::format("late by {}: due {}, finished {}, weight {}", duration_text(instance, delay(id)),
                             moment_text(instance, finish[id] - delay(id)), moment_text(instance, finish[id]),
                             part.weight)});
    }
    if (lines.empty()) return "no part is late\n\n";
    std::ranges::stable_sort(lines, std::greater{}, [&](const PartLine& line) {
        return __int128_t{instance.parts[line.part].weight} * delay(line.part);
    });
    const std::string heading = fmt::format("{} of {} late", lines.size(), counted(instance.part_count(), "part"));
    return part_table(instance, heading, std::move(lines));
}

std::string move_text(const Instance& instance, const Booking& booking, const MovedOperation& moved) {
    using Kind = MovedOperation::Kind;
    if (moved.kind == Kind::dropped) return fmt::format("is left out, and was on {}", moved.old_machine);
    const std::string& machine = instance.machines[booking.machine].name;
    const std::string start = moment_text(instance, booking.start);
    if (moved.kind == Kind::machine) return fmt::format("from {} to {}, at {}", moved.old_machine, machine, start);
    if (moved.kind == Kind::worker) {
        return fmt::format("from {} to {} on {}, at {}", moved.old_worker,
                           booking.worker == none ? "nobody" : instance.workers[booking.worker].name, machine, start);
    }
    return fmt::format("on {} at {}, now ahead of {} of {}", machine, start, instance.operations[moved.overtakes].name,
                       instance.part_of(moved.overtakes).name);
}

std::string moved_table(const Instance& instance, const Schedule& schedule, const PlanChanges& changes) {
    std::vector<PartLine> lines;
    for (const MovedOperation& moved : changes.operations) {
        const Operation& operation = instance.operations[moved.operation];
        lines.push_back({operation.part, fmt::format("{}: {}", operation.name,
                                                     move_text(instance, schedule.bookings[moved.operation], moved))});
    }
    return lines.empty() ? std::string() : part_table(instance, "operation that has moved", std::move(lines), "change");
}

/// Those that are now late come first, and of each kind those that have shifted most.
std::string shifted_table(const Instance& instance, std::vector<ShiftedOrder> orders) {
    constexpr std::array kinds{"now late", "later", "earlier"};
    std::ranges::stable_sort(orders, {}, [](const ShiftedOrder& order) {
        return std::pair(order.kind, -std::abs(order.finish.to_double() - order.old_finish.to_double()));
    });
    std::vector<PartLine> lines;
    for (const auto& [part, kind, old_finish, finish] : orders) {
        lines.push_back({part, fmt::format("{}: {} instead of {}", kinds.at(static_cast<std::size_t>(kind)),
                                           moment_text(instance, finish), moment_text(instance, old_finish))});
    }
    return lines.empty() ? std::string() : part_table(instance, "finish, against the old plan", std::move(lines));
}

}  // namespace

std::string change_tables(const Instance& instance, const Schedule& schedule, const PlanChanges& changes) {
    return moved_table(instance, schedule, changes) + shifted_table(instance, changes.orders);
}

std::string schedule_tables(const Instance& instance, const Schedule& schedule) {
    return route_table(instance, schedule) + branch_table(instance, schedule) + worker_table(instance, schedule) +
           late_table(instance, schedule);
}

}  // namespace isleplan::cli
