#pragma once

#include <filesystem>
#include <vector>

#include "isleplan/formats/instance_file.hpp"
#include "isleplan/model/checker.hpp"
#include "isleplan/run/options.hpp"

// The files that users name, read as the options `format`, `instance` and `encoding` say. A run file serves both as an
// instance and as a schedule. All throw an InputError for a file that is faulty.

namespace isleplan {

inline constexpr std::string_view run_file_format = "run file";

[[nodiscard]] LoadedInstance read_instance_file(const std::filesystem::path& path, const Options& options);

/// All instances in the file, unless the options name one.
[[nodiscard]] std::vector<LoadedInstance> read_instances_file(const std::filesystem::path& path,
                                                              const Options& options);

[[nodiscard]] std::vector<ScheduleRow> read_schedule_file(const std::filesystem::path& path, const Options& options);

/// The best schedule in a run file, as a schedule file.
[[nodiscard]] std::string schedule_csv_of_run(const std::filesystem::path& path);

}  // namespace isleplan
