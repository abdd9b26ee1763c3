#include "run/input/input_files.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "formats/given_clock.hpp"
#include "formats/instance_reading.hpp"
#include "formats/schedules/actuals_table.hpp"
#include "formats/schedules/booking_sheet.hpp"
#include "formats/text_file.hpp"
#include "isleplan/formats/schedule_csv.hpp"
#include "model/text/number_text.hpp"
#include "run/options/option_specs.hpp"
#include "run/options/reading_options.hpp"
#include "storage/run_file.hpp"
#include "storage/seal.hpp"

namespace isleplan {
namespace {

/// A moment before the new clock's start counts as 0, so the end no longer follows from the start. Returns whether
/// there was one.
bool change_clock(ScheduleRow& row, const Clock& from, const Clock& to) {
    const bool is_cut = to.moment(from.date({row.start, row.decimals}), most_decimals) < 0;
    row.has_known_end |= is_cut;
    for (Time* moment : {&row.start, &row.end})
        *moment = std::max<Time>(to.moment(from.date({*moment, row.decimals}), most_decimals), 0);
    for (row.decimals = most_decimals; row.decimals > 0 && row.start % 10 == 0 && row.end % 10 == 0; --row.decimals) {
        row.start /= 10;
        row.end /= 10;
    }
    return is_cut;
}

LoadedSchedule schedule_of_run(const RunFile& run, const Instance& instance, const std::string& source) {
    LoadedSchedule loaded{.rows = parse_schedule_csv(schedule_to_csv(run.instance, run.best), source),
                          .is_checked = true};
    const bool has_other_clock = run.instance.clock && instance.clock && run.instance.clock != instance.clock;
    int before_start = 0;
    for (auto row = loaded.rows.begin(); const OperationId id : run.best.by_start()) {
        const Fixed* fixed = run.instance.fixed_of(id);
        row->has_known_end = fixed != nullptr && fixed->end;
        if (has_other_clock && change_clock(*row, *run.instance.clock, *instance.clock)) ++before_start;
        ++row;
    }
    if (before_start == 0) return loaded;
    loaded.warnings.push_back(
        fmt::format("{}: {} began before the clock's start, which counts in place of their own; "
                    "they are done again unless now is later than that",
                    source, counted(before_start, "operation")));
    return loaded;
}

}  // namespace

LoadedInstance read_instance_file(const std::filesystem::path& path, const Options& options) {
    Reading reading = reading_of(options);
    if (!is_run_file(path)) return read_instance_as(path, reading);
    LoadedInstance loaded{read_run_file(path).instance, std::string(run_file_format), "the instance in it"};
    // The options that made the run may name the unit of just some of its table's columns.
    if (loaded.instance.clock) reading.time_unit.reset();
    apply_start_and_shifts(loaded, reading, path.string());
    return loaded;
}

std::vector<LoadedInstance> read_instances_file(const std::filesystem::path& path, const Options& options) {
    if (is_run_file(path)) return {read_instance_file(path, options)};
    return read_instances_as(path, reading_of(options));
}

LoadedSchedule parse_schedule(std::string_view content, const std::string& source, const Instance& instance,
                              const Options& options) {
    const Reading reading = reading_of(options);
    tables::Context context(reading, source);
    std::vector<ScheduleRow> rows = tables::read_schedule_table(content, &instance, context);
    return {std::move(rows), std::move(context.warnings)};
}

LoadedSchedule read_schedule_file(const std::filesystem::path& path, const Instance& instance, const Options& options) {
    if (is_run_file(path)) {
        return schedule_of_run(read_run_file(path), instance, path.string());
    }
    const FileContent file = read_text_or_workbook(path, reading_of(options));
    LoadedSchedule loaded = parse_schedule(file.content, path.string(), instance, options);
    if (!file.doubt.empty()) loaded.warnings.push_back(file.doubt);
    return loaded;
}

FromOption<LoadedSchedule> read_start_option(const Instance& instance, const Options& options) {
    if (const std::string* table = content_of(options, "start-from"))
        return {"start_from", parse_schedule(*table, "start_from", instance, options)};
    const std::string path = options.text("start-from").value();
    return {path, read_schedule_file(path, instance, options)};
}

FromOption<std::vector<Actual>> read_actuals_option(const Instance& instance, const Options& options,
                                                    std::vector<std::string>* warnings) {
    const Reading reading = reading_of(options);
    const std::string* table = content_of(options, "actuals");
    const std::string source = table != nullptr ? "actuals" : options.text("actuals").value();
    if (table == nullptr && is_run_file(source))
        throw InputError(source + ": is a run file, expected a table of what has happened; --start-from takes a run");
    const FileContent file = table != nullptr ? FileContent{*table} : read_text_or_workbook(source, reading);
    tables::Context context(reading, source);
    std::vector<Actual> actuals = tables::read_actuals_table(file.content, &instance, context);
    if (!file.doubt.empty()) context.warnings.push_back(file.doubt);
    if (warnings != nullptr) *warnings = std::move(context.warnings);
    return {source, std::move(actuals)};
}

}  // namespace isleplan
