#include "storage/output_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/resource.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>

#include "isleplan/model/errors.hpp"
#include "storage/temporary_file.hpp"

namespace isleplan {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void fail(std::errc cause) { throw std::system_error(std::make_error_code(cause)); }

/// Where the content of `path` belongs. Renaming onto a link would replace the link.
fs::path destination(fs::path path) {
    for (int links = 0; fs::is_symlink(path); ++links) {
        if (links == 40) fail(std::errc::too_many_symbolic_link_levels);
        path = path.parent_path() / fs::read_symlink(path);
    }
    if (path.empty()) fail(std::errc::no_such_file_or_directory);
    if (!path.has_filename() || fs::is_directory(path)) fail(std::errc::is_a_directory);
    return path;
}

/// To write past `ulimit -f` would end the process with a signal.
void check_size_limit(std::size_t size) {
    rlimit limit{};
    if (::getrlimit(RLIMIT_FSIZE, &limit) == 0 && size > limit.rlim_cur) fail(std::errc::file_too_large);
}

std::string failure(const fs::path& path, const std::system_error& error) {
    return fmt::format("{}: cannot be written: {}", path.string(), error.code().message());
}

}  // namespace

void check_writable(const fs::path& path) try {
    if (!fs::is_other(path)) {
        const TemporaryFile trial(destination(path));
    } else if (::access(path.c_str(), W_OK) != 0) {
        throw std::system_error(errno, std::generic_category());
    }
} catch (const std::system_error& error) {
    throw InputError(failure(path, error));
}

void replace_file(const fs::path& path, std::string_view content) try {
    if (fs::is_other(path)) {
        Descriptor(path, O_WRONLY).write(content);
    } else {
        check_size_limit(content.size());
        TemporaryFile(destination(path)).commit(content);
    }
} catch (const std::system_error& error) {
    throw std::runtime_error(failure(path, error));
}

}  // namespace isleplan
