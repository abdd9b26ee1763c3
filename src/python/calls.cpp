#include "python/calls.hpp"

#include <algorithm>
#include <utility>

#include "formats/cells/csv_rows.hpp"
#include "formats/csv_cell.hpp"
#include "formats/given_clock.hpp"
#include "isleplan/formats/schedule_csv.hpp"
#include "run/input/input_files.hpp"
#include "run/input/reading_notes.hpp"
#include "run/options/option_specs.hpp"
#include "run/options/reading_options.hpp"
#include "run/output/result_text.hpp"
#include "run/run.hpp"

namespace isleplan::python {
namespace {

/// What messages call the values that come from no file.
constexpr const char* instance_label = "instance";
constexpr const char* schedule_label = "schedule";

Options options_of(const NamedValues& values) {
    std::vector<GivenOption> given;
    for (const auto& [name, value] : values) given.push_back({name, value});
    return Options(given);
}

Instance instance_of(const InstanceSource& source, const Options& options, const RunObserver& observer) {
    LoadedInstance loaded =
        source.is_path ? read_instance_file(source.text, options) : parse_instance(source.text, instance_label, "json");
    if (!source.is_path) apply_start_and_shifts(loaded, reading_of(options), instance_label);
    tell_of_reading(source.is_path ? source.text : instance_label, loaded, observer);
    return std::move(loaded.instance);
}

/// Only rank 0 opens a file.
Instance instance_on(const Ranks& ranks, const InstanceSource& source, const Options& options,
                     const RunObserver& observer) {
    if (source.is_path) return load_instance_on(source.text, options, ranks, observer);
    Instance instance;
    ranks.agree([&] { instance = instance_of(source, options, ranks.rank() == 0 ? observer : RunObserver{}); });
    return instance;
}

Cells cells_of(std::string_view table) {
    Cells cells;
    for (tables::Rows rows(table, ','); rows.advance();) {
        std::vector<std::string>& row = cells.emplace_back();
        for (const std::string& cell : rows.cells()) row.emplace_back(tables::unescaped(cell));
    }
    return cells;
}

std::string table_of(const Cells& cells) {
    std::string table;
    for (const std::vector<std::string>& row : cells) {
        for (const char* comma = ""; const std::string& cell : row) {
            table += std::exchange(comma, ",");
            table += csv_cell(cell);
        }
        table += '\n';
    }
    return table;
}

Solved solved_of(const Instance& instance, const RunResult& result) {
    return {json_summary(result),
            figures_summary(instance, result),
            cells_of(schedule_to_csv(instance, result.schedule)),
            {},
            {}};
}

}  // namespace

std::string read(const InstanceSource& source, const NamedValues& options, const RunObserver& observer) {
    return instance_to_json(instance_of(source, options_of(options), observer));
}

std::vector<std::string> check(const InstanceSource& source, const std::variant<std::string, Cells>& schedule,
                               const NamedValues& options, const RunObserver& observer) {
    const Options reading = options_of(options);
    const Instance instance = instance_of(source, reading, observer);
    const auto* path = std::get_if<std::string>(&schedule);
    const auto [rows, warnings] =
        path != nullptr ? read_schedule_file(*path, instance, reading)
                        : parse_schedule(table_of(std::get<Cells>(schedule)), schedule_label, instance, reading);
    if (observer.warning) std::ranges::for_each(warnings, observer.warning);
    return broken_rules(instance, rows);
}

Solved solve(const InstanceSource& source, const NamedValues& options, const Communicator& communicator,
             RunObserver observer, const std::function<void()>& poll) {
    std::string record;
    const RunContext context{.instance_path = source.is_path ? source.text : "",
                             .started = std::chrono::steady_clock::now(),
                             .poll = poll,
                             .record = &record};
    const Ranks ranks = Ranks::duplicate(communicator);
    Options merged;
    ranks.agree([&] {
        if (ranks.rank() == 0) merged = with_config_file(options_of(options));
    });
    // The caller gets the schedule in any case, and no file of that name is meant.
    if (merged.text("schedule") == "-") merged.erase("schedule");
    if (merged.flag("quiet")) observer.note = nullptr;
    const Instance instance = instance_on(ranks, source, merged, observer);
    Solved solved;
    try {
        solved = solved_of(instance, solve_on(instance, merged, ranks, observer, context));
    } catch (const SaveError& error) {
        solved = solved_of(instance, error.result);
        solved.save_error = error.what();
    }
    solved.record = ranks.broadcast(std::move(record));
    return solved;
}

}  // namespace isleplan::python
