#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "formats/reading.hpp"
#include "isleplan/formats/instance_file.hpp"

// As in instance_file.hpp, with all options of reading.

namespace isleplan {

/// The instance that `reading` names, or the only one. `content` is text, or the bytes of a workbook.
[[nodiscard]] LoadedInstance parse_instance_as(std::string_view content, const std::string& source,
                                               const Reading& reading);

[[nodiscard]] LoadedInstance read_instance_as(const std::filesystem::path& path, const Reading& reading);

/// All instances in the file, unless `reading` names one.
[[nodiscard]] std::vector<LoadedInstance> read_instances_as(const std::filesystem::path& path, const Reading& reading);

}  // namespace isleplan
