#pragma once

#include <atomic>
#include <cstddef>
#include <filesystem>
#include <span>

namespace isleplan {

/// From now on, a wait for a pipe or a terminal is given up once `flag` is set. It must outlive all reading.
void give_up_waiting_on(const std::atomic<bool>& flag);

/// A file, pipe or terminal that is open for reading. What the system refuses is a std::system_error.
class InputFile {
public:
    explicit InputFile(const std::filesystem::path& path);
    ~InputFile();
    InputFile(const InputFile&) = delete;
    InputFile& operator=(const InputFile&) = delete;

    /// Waits for some bytes, and returns their number: 0 at the end. To give up, it throws a std::runtime_error.
    [[nodiscard]] std::size_t read(std::span<char> buffer) const;

private:
    std::filesystem::path path_;
    int descriptor_;
};

}  // namespace isleplan
