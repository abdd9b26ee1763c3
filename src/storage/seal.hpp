#pragma once

#include <cstddef>
#include <filesystem>
#include <string>

namespace isleplan {

/// A run file starts with a block of this size that HDF5 leaves to us. It holds the file's size and checksum, so that
/// HDF5, which can crash on damaged files and does not check its strings, only ever sees whole ones.
inline constexpr std::size_t seal_size = 512;

/// Fills in the first block of `bytes` from the rest.
void seal(std::string& bytes);

/// Whether `path` is a regular file that starts like a run file. It takes nothing from a pipe.
[[nodiscard]] bool is_run_file(const std::filesystem::path& path);

struct SealedFile {
    std::string bytes;
    std::string damage;  ///< What is wrong, such as "is truncated: ...", or empty if the seal holds.
};

/// Reads all of a file that starts with a seal, and just the start of any other. Throws InputError if it is unreadable.
[[nodiscard]] SealedFile read_sealed(const std::filesystem::path& path);

}  // namespace isleplan
