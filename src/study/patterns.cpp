#include "study/patterns.hpp"

#include <glob.h>

#include <algorithm>
#include <memory>
#include <span>
#include <string_view>
#include <system_error>

namespace isleplan {
namespace {

namespace fs = std::filesystem;

/// A pattern that matches `path` alone.
fs::path escaped(const fs::path& path) {
    std::string pattern;
    for (const char character : path.string()) {
        if (std::string_view("*?[]\\").find(character) != std::string_view::npos) pattern += '\\';
        pattern += character;
    }
    return pattern;
}

}  // namespace

std::vector<fs::path> matching_files(const fs::path& folder, const std::string& pattern) {
    std::error_code ignored;
    if (fs::exists(folder / pattern, ignored)) return {folder / pattern};

    glob_t found{};
    const std::unique_ptr<glob_t, decltype(&::globfree)> owner(&found, ::globfree);
    ::glob((escaped(folder) / pattern).c_str(), GLOB_NOSORT, nullptr, &found);
    std::vector<fs::path> files;
    for (const char* file : std::span(found.gl_pathv, found.gl_pathc)) {
        if (!fs::is_directory(file, ignored)) files.emplace_back(file);
    }
    std::ranges::sort(files);
    return files;
}

}  // namespace isleplan
