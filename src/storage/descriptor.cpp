#include "storage/descriptor.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>
#include <utility>

namespace isleplan {
namespace {

/// The result of a system call, repeated for as long as signals interrupt it.
template <typename Call>
auto uninterrupted(Call call) {
    for (;;) {
        const auto result = call();
        if (result >= 0) return result;
        if (errno != EINTR) throw std::system_error(errno, std::generic_category());
    }
}

}  // namespace

Descriptor::Descriptor(const std::filesystem::path& path, int flags)
    : descriptor_(uninterrupted([&] { return ::open(path.c_str(), flags | O_CLOEXEC, 0666); })) {}

Descriptor::Descriptor(int original)
    : descriptor_(uninterrupted([&] { return ::fcntl(original, F_DUPFD_CLOEXEC, 0); })) {}

Descriptor::~Descriptor() {
    if (descriptor_ >= 0) ::close(descriptor_);
}

struct stat Descriptor::status() const {
    struct stat result {};
    uninterrupted([&] { return ::fstat(descriptor_, &result); });
    return result;
}

void Descriptor::read(std::string& bytes, std::size_t count) const {
    std::size_t filled = bytes.size();
    bytes.resize(filled + count);
    while (filled < bytes.size()) {
        const auto got = uninterrupted([&] { return ::read(descriptor_, &bytes[filled], bytes.size() - filled); });
        if (got == 0) break;
        filled += got;
    }
    bytes.resize(filled);
}

void Descriptor::write(std::string_view bytes) const {
    while (!bytes.empty()) {
        bytes.remove_prefix(uninterrupted([&] { return ::write(descriptor_, bytes.data(), bytes.size()); }));
    }
}

void Descriptor::sync() const {
    // EINVAL comes from a file system that has nothing to sync.
    uninterrupted([&] { return ::fsync(descriptor_) == 0 || errno == EINVAL ? 0 : -1; });
}

void Descriptor::close() {
    if (::close(std::exchange(descriptor_, -1)) != 0 && errno != EINTR) {
        throw std::system_error(errno, std::generic_category());
    }
}

}  // namespace isleplan
