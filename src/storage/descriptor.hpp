#pragma once

#include <sys/stat.h>

#include <filesystem>
#include <string>
#include <string_view>

namespace isleplan {

/// The owner of an open file. Every failure is a std::system_error.
class Descriptor {
public:
    /// `flags` are those of open(2).
    Descriptor(const std::filesystem::path& path, int flags);
    /// Duplicates an open descriptor, whose place in the file it then shares.
    explicit Descriptor(int original);
    Descriptor(const Descriptor&) = delete;
    Descriptor& operator=(const Descriptor&) = delete;
    ~Descriptor();

    [[nodiscard]] struct stat status() const;
    /// Adds the next `count` bytes to `bytes`, or as many as the file has left.
    void read(std::string& bytes, std::size_t count) const;
    void write(std::string_view bytes) const;
    /// Waits until the content is on the disk.
    void sync() const;
    /// A network file system may report a full disk only here, so a writer must not leave this to the destructor.
    void close();

private:
    int descriptor_;
};

}  // namespace isleplan
