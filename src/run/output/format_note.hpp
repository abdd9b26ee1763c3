#pragma once

#include <filesystem>
#include <string>

#include "isleplan/formats/instance_file.hpp"

namespace isleplan {

/// Tells the user which format a file was taken for.
[[nodiscard]] inline std::string format_note(const std::filesystem::path& path, const LoadedInstance& loaded) {
    return "read " + path.string() + " as " + loaded.format + " (" + loaded.description + ")";
}

}  // namespace isleplan
