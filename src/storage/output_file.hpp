#pragma once

#include <filesystem>
#include <string_view>

namespace isleplan {

/// Whether `path` names one of this process's open streams, as /dev/stdout and /dev/fd/3 do.
[[nodiscard]] bool is_own_stream(const std::filesystem::path& path);

/// Throws InputError unless `replace_file(path, ...)` can be expected to work. It leaves an existing file alone.
void check_writable(const std::filesystem::path& path);

/// Renames `path` to the first free one of PATH.ENDING, PATH.2.ENDING and so on, and returns that name.
std::filesystem::path set_aside(const std::filesystem::path& path, std::string_view ending);

/// Puts `content` at `path` in one step: it is written under a temporary name, synced and renamed. Whatever happens,
/// and however many processes write there at once, `path` is as it was or holds one writer's whole content. What killed
/// writers left is cleared away. A symbolic link is followed, and a device, a pipe or an open stream is simply
/// written to. The file keeps its permissions, and its group and owner where the system allows that.
/// Throws std::runtime_error with the path and the cause.
void replace_file(const std::filesystem::path& path, std::string_view content);

}  // namespace isleplan
