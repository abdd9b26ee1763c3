#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace isleplan {

/// The files that a name or a shell pattern stands for, counted from `folder`, in the same order in every locale.
[[nodiscard]] std::vector<std::filesystem::path> matching_files(const std::filesystem::path& folder,
                                                                const std::string& pattern);

}  // namespace isleplan
