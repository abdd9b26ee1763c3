#include "storage/temporary_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <charconv>
#include <chrono>
#include <csignal>
#include <string>
#include <system_error>
#include <utility>

namespace isleplan {
namespace {

namespace fs = std::filesystem;

/// A process on another host cannot be looked up, so it counts as dead once its file has not changed for this long.
constexpr std::chrono::hours longest_silence{1};

/// Names the processes whose numbers we can look up: those of this host, and of this container.
std::string process_scope() {
    std::array<char, 256> host{};
    ::gethostname(host.data(), host.size() - 1);
    struct stat process_namespace {};
    ::stat("/proc/self/ns/pid", &process_namespace);
    return fmt::format("{}+{}+", host.data(), process_namespace.st_ino);
}

bool writer_has_ended(std::string_view name) {
    const std::string prefix = process_scope();
    if (!name.starts_with(prefix)) return false;
    pid_t writer = 0;
    std::from_chars(name.data() + prefix.size(), name.data() + name.size(), writer);
    return writer > 0 && ::kill(writer, 0) != 0 && errno == ESRCH;
}

bool is_silent(const fs::path& file) {
    std::error_code error;
    const auto changed = fs::last_write_time(file, error);
    return !error && fs::file_time_type::clock::now() - changed > longest_silence;
}

void remove_abandoned(const fs::path& folder) {
    std::error_code error;
    if (fs::is_symlink(folder, error)) return;
    for (fs::directory_iterator entry(folder, error); entry != fs::directory_iterator(); entry.increment(error)) {
        const fs::path& file = entry->path();
        if (writer_has_ended(file.filename().string()) || is_silent(file)) ::unlink(file.c_str());
    }
}

std::string unique_name() {
    static std::atomic<unsigned> count;
    const auto now = std::chrono::steady_clock::now().time_since_epoch().count();
    return fmt::format("{}{}+{}+{}", process_scope(), ::getpid(), count++, now);
}

/// Colleagues may depend on the group. Only root can keep the owner too.
void copy_access(const fs::path& from, const fs::path& to) {
    struct stat replaced {};
    if (::stat(from.c_str(), &replaced) != 0) return;
    constexpr auto same_owner = static_cast<uid_t>(-1);
    for (const uid_t owner : {replaced.st_uid, same_owner}) {
        if (::chown(to.c_str(), owner, replaced.st_gid) == 0) break;
    }
    ::chmod(to.c_str(), replaced.st_mode & ALLPERMS);
}

}  // namespace

TemporaryFile::TemporaryFile(fs::path target) : target_(std::move(target)) {
    const std::string name = target_.filename().string();
    try {
        create_in(target_.parent_path() / fmt::format(".{}.tmp", name));
    } catch (const BlockedFolder&) {
        create_in(target_.parent_path() / fmt::format(".{}.{}.tmp", name, ::geteuid()));
    }
}

void TemporaryFile::create_in(fs::path folder) {
    folder_ = std::move(folder);
    path_ = folder_ / unique_name();
    // Another writer may remove the empty folder between our two steps.
    for (int tries_left = 100; !file_; --tries_left) {
        const bool was_there = ::mkdir(folder_.c_str(), 0777) != 0;
        if (was_there && errno != EEXIST) throw std::system_error(errno, std::generic_category());
        if (was_there) remove_abandoned(folder_);
        try {
            file_.emplace(path_, O_WRONLY | O_CREAT | O_EXCL);
        } catch (const std::system_error& error) {
            ::rmdir(folder_.c_str());
            const std::error_code cause = error.code();
            const bool is_closed = cause == std::errc::permission_denied || cause == std::errc::not_a_directory;
            if (was_there && is_closed) throw BlockedFolder(cause, folder_);
            if (cause != std::errc::no_such_file_or_directory || tries_left == 0) throw;
        }
    }
}

TemporaryFile::~TemporaryFile() {
    file_.reset();
    ::unlink(path_.c_str());
    ::rmdir(folder_.c_str());
}

void TemporaryFile::commit(std::string_view content) {
    file_->write(content);
    file_->sync();
    file_->close();
    copy_access(target_, path_);
    fs::rename(path_, target_);
}

}  // namespace isleplan
