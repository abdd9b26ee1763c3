#include "run/input/input_files.hpp"

#include "formats/given_clock.hpp"
#include "formats/instance_reading.hpp"
#include "formats/schedules/booking_sheet.hpp"
#include "formats/text_file.hpp"
#include "isleplan/formats/schedule_csv.hpp"
#include "run/options/reading_options.hpp"
#include "storage/run_file.hpp"
#include "storage/seal.hpp"

namespace isleplan {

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
        const RunFile run = read_run_file(path);
        return {parse_schedule_csv(schedule_to_csv(run.instance, run.best), path.string())};
    }
    const FileContent file = read_text_or_workbook(path, reading_of(options));
    LoadedSchedule loaded = parse_schedule(file.content, path.string(), instance, options);
    if (!file.doubt.empty()) loaded.warnings.push_back(file.doubt);
    return loaded;
}

}  // namespace isleplan
