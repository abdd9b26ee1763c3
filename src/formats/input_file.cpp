#include "formats/input_file.hpp"

#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include <cerrno>
#include <stdexcept>
#include <system_error>

namespace isleplan {
namespace {

const std::atomic<bool>* giving_up = nullptr;

}  // namespace

void give_up_waiting_on(const std::atomic<bool>& flag) { giving_up = &flag; }

// Without O_NONBLOCK, to open a pipe would wait for a writer.
InputFile::InputFile(const std::filesystem::path& path)
    : path_(path), descriptor_(::open(path.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC)) {
    if (descriptor_ < 0) throw std::system_error(errno, std::generic_category());
}

InputFile::~InputFile() { ::close(descriptor_); }

std::size_t InputFile::read(std::span<char> buffer) const {
    // A signal may reach another thread, or come just before the wait, so the flag is looked at between short waits.
    constexpr int milliseconds = 200;
    while (true) {
        pollfd input{.fd = descriptor_, .events = POLLIN, .revents = 0};
        const int ready = ::poll(&input, 1, milliseconds);
        if (ready == 0) {
            if (giving_up == nullptr || !*giving_up) continue;
            throw std::runtime_error(path_.string() + ": interrupted while waiting for its content");
        }
        const ssize_t count = ready > 0 ? ::read(descriptor_, buffer.data(), buffer.size()) : -1;
        if (count >= 0) return static_cast<std::size_t>(count);
        if (errno != EINTR && errno != EAGAIN) throw std::system_error(errno, std::generic_category());
    }
}

}  // namespace isleplan
