#include "storage/output_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/resource.h>
#include <unistd.h>

#include <cerrno>
#include <optional>
#include <system_error>

#include "isleplan/model/errors.hpp"
#include "model/text/number_text.hpp"
#include "storage/temporary_file.hpp"

namespace isleplan {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void fail(std::errc cause) { throw std::system_error(std::make_error_code(cause)); }

constexpr int most_links = 40;

/// The number of the stream that `path` names. The file behind it, such as a log, is not ours to replace.
std::optional<int> own_stream(fs::path path) {
    std::error_code error;
    for (int links = 0; links < most_links && fs::is_symlink(path, error); ++links) {
        if (fs::equivalent(path.parent_path(), "/proc/self/fd", error))
            return parse_number<int>(path.filename().string());
        path = path.parent_path() / fs::read_symlink(path, error);
    }
    return std::nullopt;
}

/// Where the content of `path` belongs. Renaming onto a link would replace the link.
fs::path destination(fs::path path) {
    for (int links = 0; fs::is_symlink(path); ++links) {
        if (links == most_links) fail(std::errc::too_many_symbolic_link_levels);
        path = path.parent_path() / fs::read_symlink(path);
    }
    if (path.empty()) fail(std::errc::no_such_file_or_directory);
    if (!path.has_filename() || fs::is_directory(path)) fail(std::errc::is_a_directory);
    return path;
}

/// In a sticky folder, such as /tmp, only root and the owners of the file and of the folder may replace a file.
bool is_kept_by_sticky_folder(const fs::path& path) {
    struct stat file {};
    struct stat folder {};
    if (::stat(path.c_str(), &file) != 0 || ::stat((path.parent_path() / ".").c_str(), &folder) != 0) return false;
    const uid_t user = ::geteuid();
    return (folder.st_mode & S_ISVTX) != 0 && user != 0 && user != file.st_uid && user != folder.st_uid;
}

/// To write past `ulimit -f` would end the process with a signal.
void check_size_limit(std::size_t size) {
    rlimit limit{};
    if (::getrlimit(RLIMIT_FSIZE, &limit) == 0 && size > limit.rlim_cur) fail(std::errc::file_too_large);
}

std::string failure(const fs::path& path, const std::system_error& error) {
    const auto* blocked = dynamic_cast<const BlockedFolder*>(&error);
    return fmt::format("{}: cannot be written: {}", path.string(),
                       blocked != nullptr ? blocked->what() : error.code().message());
}

}  // namespace

bool is_own_stream(const fs::path& path) { return own_stream(path).has_value(); }

void check_writable(const fs::path& path) try {
    if (const auto stream = own_stream(path)) {
        if ((::fcntl(*stream, F_GETFL) & O_ACCMODE) == O_RDONLY) fail(std::errc::bad_file_descriptor);
    } else if (!fs::is_other(path)) {
        const TemporaryFile trial(destination(path));
        if (is_kept_by_sticky_folder(destination(path))) {
            throw InputError(fmt::format(
                "{}: cannot be replaced: it is another user's, in a sticky folder; name another file", path.string()));
        }
    } else if (::access(path.c_str(), W_OK) != 0) {
        throw std::system_error(errno, std::generic_category());
    }
} catch (const std::system_error& error) {
    throw InputError(failure(path, error));
}

fs::path set_aside(const fs::path& path, std::string_view ending) {
    const fs::path file = destination(path);
    fs::path aside = fmt::format("{}.{}", file.string(), ending);
    for (int copy = 2; fs::exists(aside); ++copy) aside = fmt::format("{}.{}.{}", file.string(), copy, ending);
    fs::rename(file, aside);
    return aside;
}

void replace_file(const fs::path& path, std::string_view content) try {
    if (const auto stream = own_stream(path)) {
        Descriptor(*stream).write(content);
    } else if (fs::is_other(path)) {
        Descriptor(path, O_WRONLY).write(content);
    } else {
        check_size_limit(content.size());
        TemporaryFile(destination(path)).commit(content);
    }
} catch (const std::system_error& error) {
    throw std::runtime_error(failure(path, error));
}

}  // namespace isleplan
