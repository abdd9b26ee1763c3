#include "run/input/reading_notes.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "model/staffing.hpp"
#include "run/input/input_files.hpp"

namespace isleplan {
namespace {

constexpr int most_spelled_out = 4;

/// Such as "23 on M0 or 19 on M2", or where times differ by worker "23 on M0 by W1 or 21 on M0 by W2".
std::string operation_text(const Instance& instance, const Operation& operation) {
    std::vector<std::string> ways;
    const auto add = [&](MachineId machine, Time unit_time, std::string_view worker) {
        if (ways.size() > most_spelled_out) return;
        const std::string way = fmt::format("{} on {}{}{}", instance.in_units(unit_time).text(),
                                            instance.machines[machine].name, worker.empty() ? "" : " by ", worker);
        ways.push_back(ways.size() == most_spelled_out ? "..." : way);
    };
    for (const auto [machine, unit_time] : operation.alternatives) {
        const std::span<const Staffing> by_worker = times_by_worker(operation, machine);
        if (by_worker.empty()) add(machine, unit_time, {});
        for (const Staffing& each : by_worker) add(machine, each.unit_time, instance.workers[each.worker].name);
    }
    return fmt::to_string(fmt::join(ways, " or "));
}

std::string first_job_text(const Instance& instance) {
    const Part& part = instance.parts.front();
    std::string text = fmt::format("the first job, {}, takes ", part.name);
    for (OperationId id = 0; id < part.operation_count; ++id) {
        const Operation& operation = instance.operations[id];
        if (id > 0) text += std::ranges::count(operation.after, id - 1) > 0 ? ", then " : ", and ";
        if (id == most_spelled_out) return text + fmt::format("{} more", part.operation_count - id);
        text += operation_text(instance, operation);
    }
    return text;
}

/// Whether parts have several operations and yet nothing orders any, which is more often forgotten than meant.
bool lacks_precedences(const Instance& instance) {
    return instance.operation_count() > instance.part_count() &&
           std::ranges::all_of(instance.operations, [](const Operation& operation) { return operation.after.empty(); });
}

}  // namespace

void tell_of_reading(const std::filesystem::path& path, const LoadedInstance& loaded, const RunObserver& observer) {
    if (observer.note && loaded.format != run_file_format) {
        if (loaded.format != "json") {
            observer.note(fmt::format("read {} as {} ({}); {}", path.string(), loaded.format, loaded.description,
                                      first_job_text(loaded.instance)));
        }
        for (const std::string& note : loaded.notes) observer.note(path.string() + ": " + note);
        if (lacks_precedences(loaded.instance)) {
            observer.note(
                path.string() +
                R"(: no operation comes after another, so the order within each part is free; in JSON, "in_order": true holds a part to its listed order)");
        }
    }
    if (observer.warning) std::ranges::for_each(loaded.warnings, observer.warning);
}

void tell_of_columns(const std::filesystem::path& path, const LoadedInstance& loaded, const RunObserver& observer) {
    if (!observer.note) return;
    for (const std::string& column : loaded.columns) observer.note(path.string() + ": " + column);
}

}  // namespace isleplan
