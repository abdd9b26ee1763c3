#pragma once

#include <filesystem>
#include <string>

#include "isleplan/model/schedule.hpp"

namespace isleplan {

/// Whether the file ends in .xlsx, in any case.
[[nodiscard]] bool names_a_workbook(const std::filesystem::path& path);

/// What `--schedule` writes to `path`: a workbook if it names one, and else CSV. A CSV file with names beyond ASCII
/// starts with a byte-order mark, without which Excel takes it for a code page.
[[nodiscard]] std::string schedule_file_content(const Instance& instance, const Schedule& schedule,
                                                const std::filesystem::path& path);

}  // namespace isleplan
