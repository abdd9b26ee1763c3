#include "run/input/input_files.hpp"

#include "formats/text_file.hpp"
#include "isleplan/formats/schedule_csv.hpp"
#include "storage/run_file.hpp"
#include "storage/seal.hpp"

namespace isleplan {

LoadedInstance read_instance_file(const std::filesystem::path& path, const Options& options) {
    if (is_run_file(path)) return {read_run_file(path).instance, std::string(run_file_format), "the instance in it"};
    return read_instance(path, options.text("format").value_or(""), options.text("instance").value_or(""),
                         options.text("encoding").value_or(""));
}

std::vector<LoadedInstance> read_instances_file(const std::filesystem::path& path, const Options& options) {
    if (options.has("instance") || is_run_file(path)) return {read_instance_file(path, options)};
    const std::string text = read_text_file(path, limits::file_bytes, options.text("encoding").value_or(""));
    return parse_instances(text, path.string(), options.text("format").value_or(""));
}

std::vector<ScheduleRow> read_schedule_file(const std::filesystem::path& path, const Options& options) {
    if (is_run_file(path)) return parse_schedule_csv(schedule_csv_of_run(path), path.string());
    return read_schedule_csv(path, options.text("encoding").value_or(""));
}

std::string schedule_csv_of_run(const std::filesystem::path& path) {
    const RunFile run = read_run_file(path);
    return schedule_to_csv(run.instance, run.best);
}

}  // namespace isleplan
