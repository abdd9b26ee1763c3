#include "python/calls.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <type_traits>
#include <utility>

#include "formats/cells/csv_rows.hpp"
#include "formats/csv_cell.hpp"
#include "formats/factory/workbook.hpp"
#include "formats/given_clock.hpp"
#include "formats/schedules/verdict_json.hpp"
#include "isleplan/formats/schedule_csv.hpp"
#include "run/input/input_files.hpp"
#include "run/input/reading_notes.hpp"
#include "run/options/option_specs.hpp"
#include "run/options/reading_options.hpp"
#include "run/output/result_text.hpp"
#include "run/output/schedule_file.hpp"
#include "run/run.hpp"
#include "storage/output_file.hpp"

namespace isleplan::python {
namespace {

/// What messages call the values that come from no file.
constexpr const char* instance_label = "instance";
constexpr const char* schedule_label = "schedule";
constexpr const char* sheets_label = "DataFrame";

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

std::string edge_list_of(const Cells& edges) {
    std::string list;
    for (const std::vector<std::string>& ends : edges) list += fmt::format("{}\n", fmt::join(ends, " "));
    return list;
}

Options options_of(const NamedValues& values) {
    std::vector<GivenOption> given;
    for (const auto& entry : values) {
        const auto add = [&]<typename Value>(const Value& value) {
            if constexpr (!std::is_same_v<Value, Cells>) given.push_back({entry.first, value});
        };
        std::visit(add, entry.second);
    }
    Options options(given);
    for (const auto& [name, value] : values) {
        if (const auto* cells = std::get_if<Cells>(&value))
            set_content(options, name, name == "topology" ? edge_list_of(*cells) : table_of(*cells));
    }
    return options;
}

tables::Grid grid_of(const NamedSheet& sheet) {
    using Kind = tables::Cell::Kind;
    tables::Grid grid{.name = sheet.first};
    for (std::int64_t line = 0; const auto& cells : sheet.second) {
        tables::Row row{.line = ++line, .width = cells.size()};
        for (const auto& [text, is_number] : cells) row.cells.push_back({text, is_number ? Kind::number : Kind::text});
        while (!row.cells.empty() && row.cells.back().text.empty()) row.cells.pop_back();
        if (!row.cells.empty()) grid.rows.push_back(std::move(row));
    }
    if (!grid.rows.empty()) return grid;
    throw InputError(
        fmt::format("{}: found no columns, expected a table", grid.name.empty() ? sheets_label : grid.name));
}

LoadedInstance read_from_memory(const InstanceSource& source, const std::string& label, const Reading& reading) {
    std::vector<tables::Grid> grids;
    for (const NamedSheet& sheet : source.sheets) grids.push_back(grid_of(sheet));
    LoadedInstance loaded = grids.empty() ? parse_instance(source.text, label, "json")
                                          : tables::read_grids(std::move(grids), label, instance_label, reading);
    apply_start_and_shifts(loaded, reading, label);
    return loaded;
}

Instance instance_of(const InstanceSource& source, const Options& options, const RunObserver& observer) {
    const std::string label = source.is_path ? source.text : source.sheets.empty() ? instance_label : sheets_label;
    LoadedInstance loaded = source.is_path ? read_instance_file(source.text, options)
                                           : read_from_memory(source, label, reading_of(options));
    tell_of_reading(label, loaded, observer);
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

std::vector<ScheduleRow> rows_of(const std::variant<std::string, Cells>& schedule, const Instance& instance,
                                 const Options& reading, const RunObserver& observer) {
    const auto* path = std::get_if<std::string>(&schedule);
    LoadedSchedule loaded =
        path != nullptr ? read_schedule_file(*path, instance, reading)
                        : parse_schedule(table_of(std::get<Cells>(schedule)), schedule_label, instance, reading);
    if (observer.warning) std::ranges::for_each(loaded.warnings, observer.warning);
    return std::move(loaded.rows);
}

Cells cells_of(std::string_view table) {
    Cells cells;
    for (tables::Rows rows(table, ','); rows.advance();) {
        std::vector<std::string>& row = cells.emplace_back();
        for (const std::string& cell : rows.cells()) row.emplace_back(tables::unescaped(cell));
        row.resize(rows.width());
    }
    return cells;
}

Solved solved_of(const Instance& given, const RunResult& result) {
    const Instance& instance = as_solved(given, result);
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

void validate_json(const std::string& json) { static_cast<void>(parse_instance(json, instance_label, "json")); }

void write(const std::string& json, const std::string& path, bool with_dates) {
    const Instance instance = parse_instance(json, instance_label, "json").instance;
    check_writable(path);
    replace_file(path, names_a_workbook(path)
                           ? tables::instance_to_workbook(instance)
                           : instance_to_json(instance, with_dates ? Moments::as_dates : Moments::as_numbers));
}

std::vector<std::string> check(const InstanceSource& source, const std::variant<std::string, Cells>& schedule,
                               const NamedValues& options, const RunObserver& observer) {
    const Options reading = options_of(options);
    const Instance instance = instance_of(source, reading, observer);
    return broken_rules(instance, rows_of(schedule, instance, reading, observer));
}

std::string judge(const InstanceSource& source, const std::variant<std::string, Cells>& schedule,
                  const NamedValues& options, const RunObserver& observer) {
    const Options reading = options_of(options);
    const Instance instance = instance_of(source, reading, observer);
    return verdict_to_json(instance, judge_rows(instance, rows_of(schedule, instance, reading, observer)));
}

Solved solve(const InstanceSource& source, const NamedValues& options, const Communicator& communicator,
             Following following, bool keeps_team) {
    RunObserver& observer = following.observer;
    // A loop that tunes options solves one instance many times. No fork can catch a thread's own bounds half written.
    thread_local KnownBounds bounds;
    std::string record;
    const RunContext context{.instance_path = source.is_path ? source.text : "",
                             .started = std::chrono::steady_clock::now(),
                             .poll = following.poll,
                             .record = &record,
                             .keeps_team = keeps_team,
                             .bounds = &bounds};
    const Ranks ranks = Ranks::duplicate(communicator);
    Options merged;
    ranks.agree([&] {
        if (ranks.rank() == 0) merged = with_config_file(options_of(options));
    });
    // The caller gets the schedule in any case, and no file of that name is meant.
    if (merged.text("schedule") == "-") merged.erase("schedule");
    if (merged.flag("quiet")) observer.note = nullptr;
    const Instance instance = instance_on(ranks, source, merged, observer);
    if (following.new_best) {
        observer.new_best = [&](const RunBest& best) {
            following.new_best(best, cells_of(schedule_to_csv(as_solved(instance, best), best.schedule)));
        };
    }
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
