#include "cli/schedule_tables.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <vector>

#include "isleplan/model/objective.hpp"
#include "model/calendars/dates.hpp"
#include "model/text/number_text.hpp"

namespace isleplan::cli {
namespace {

constexpr int most_parts_shown = 20;
constexpr int most_steps_shown = 100;

struct PartLine {
    PartId part = none;
    std::string text;
};

/// Shows as many lines as fit on a screen, each behind its part's name.
std::string part_table(const Instance& instance, std::string_view heading, std::vector<PartLine> lines) {
    const std::int64_t hidden = std::ssize(lines) - most_parts_shown;
    if (hidden > 0) lines.resize(most_parts_shown);
    std::size_t width = 4;
    for (const PartLine& line : lines) width = std::max(width, instance.parts[line.part].name.size());
    std::string table = fmt::format("{:{}}  {}\n", "part", width, heading);
    for (const auto& [part, text] : lines) table += fmt::format("{:{}}  {}\n", instance.parts[part].name, width, text);
    if (hidden > 0) table += fmt::format("and {}; the report lists all\n", counted(hidden, "more part"));
    return table + "\n";
}

/// Lists each part's route and machines, like the paper's Table 5.
std::string route_table(const Instance& instance, const Schedule& schedule) {
    const auto done = std::ranges::count(schedule.bookings, false, &Booking::is_skipped);
    if (instance.part_count() > most_parts_shown || done > most_steps_shown) return {};
    std::vector<std::vector<std::string>> steps(instance.parts.size());
    for (const OperationId id : schedule.by_start()) {
        const Operation& operation = instance.operations[id];
        const Machine& machine = instance.machines[schedule.bookings[id].machine];
        steps[operation.part].push_back(fmt::format("{} ({})", operation.name, machine.name));
    }
    std::vector<PartLine> lines;
    for (PartId part = 0; part < instance.part_count(); ++part) {
        lines.push_back({part, fmt::format("{}", fmt::join(steps[part], " > "))});
    }
    return part_table(instance, "route: operation (machine)", std::move(lines));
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

}  // namespace

std::string schedule_tables(const Instance& instance, const Schedule& schedule) {
    return route_table(instance, schedule) + branch_table(instance, schedule) + late_table(instance, schedule);
}

}  // namespace isleplan::cli
