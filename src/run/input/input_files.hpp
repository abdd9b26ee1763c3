#pragma once

#include <filesystem>
#include <vector>

#include "isleplan/formats/instance_file.hpp"
#include "isleplan/model/checker.hpp"
#include "isleplan/run/options.hpp"

// The files that users name, read as the `reading_options` say. A run file serves both as an
// instance and as a schedule. All throw an InputError for a file that is faulty.

namespace isleplan {

inline constexpr std::string_view run_file_format = "run file";

[[nodiscard]] LoadedInstance read_instance_file(const std::filesystem::path& path, const Options& options);

/// All instances in the file, unless the options name one.
[[nodiscard]] std::vector<LoadedInstance> read_instances_file(const std::filesystem::path& path,
                                                              const Options& options);

struct LoadedSchedule {
    std::vector<ScheduleRow> rows;
    std::vector<std::string> warnings{};
};

/// Dates in it are read by the clock of `instance`.
[[nodiscard]] LoadedSchedule read_schedule_file(const std::filesystem::path& path, const Instance& instance,
                                                const Options& options);

/// The same for a table that is in memory.
[[nodiscard]] LoadedSchedule parse_schedule(std::string_view content, const std::string& source,
                                            const Instance& instance, const Options& options);

}  // namespace isleplan
