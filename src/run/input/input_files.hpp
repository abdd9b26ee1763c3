#pragma once

#include <filesystem>
#include <vector>

#include "isleplan/formats/instance_file.hpp"
#include "isleplan/model/checker.hpp"
#include "isleplan/run/options.hpp"
#include "model/replanning/actuals.hpp"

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
    bool is_checked = false;  ///< Whether it is from a run file, and so was valid in its own instance.
};

/// Dates in it are read by the clock of `instance`, and so are the moments of a run file that has another clock.
[[nodiscard]] LoadedSchedule read_schedule_file(const std::filesystem::path& path, const Instance& instance,
                                                const Options& options);

/// The same for a table that is in memory.
[[nodiscard]] LoadedSchedule parse_schedule(std::string_view content, const std::string& source,
                                            const Instance& instance, const Options& options);

/// What an option gives as a file or in memory, with the name that messages use for it.
template <typename Content>
struct FromOption {
    std::string source;
    Content content;
};

[[nodiscard]] FromOption<LoadedSchedule> read_start_option(const Instance& instance, const Options& options);
[[nodiscard]] FromOption<std::vector<Actual>> read_actuals_option(const Instance& instance, const Options& options,
                                                                  std::vector<std::string>* warnings = nullptr);

}  // namespace isleplan
