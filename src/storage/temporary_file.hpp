#pragma once

#include <filesystem>
#include <optional>
#include <string_view>
#include <system_error>

#include "storage/descriptor.hpp"

namespace isleplan {

/// Something else has the name of the folder for temporaries. The message names it.
class BlockedFolder : public std::system_error {
public:
    BlockedFolder(std::error_code cause, const std::filesystem::path& folder)
        : std::system_error(cause, folder.string() + " is in the way") {}
};

/// A file that is to become `target`, and goes away if it does not. Every failure is a std::system_error.
///
/// The temporaries of one target share a hidden folder beside it, which the last writer removes. So those of killed
/// writers are found without listing a study's thousands of files. Each is named after its writer, which tells the dead
/// from the living without locks: parallel file systems often have none. A user who may not write in
/// that folder, since a colleague's job left it, takes one with the user's number in its name.
class TemporaryFile {
public:
    explicit TemporaryFile(std::filesystem::path target);
    TemporaryFile(const TemporaryFile&) = delete;
    TemporaryFile& operator=(const TemporaryFile&) = delete;
    ~TemporaryFile();

    /// Writes, syncs, and takes the target's place.
    void commit(std::string_view content);

private:
    void create_in(std::filesystem::path folder);

    std::filesystem::path target_;
    std::filesystem::path folder_;
    std::filesystem::path path_;
    std::optional<Descriptor> file_;
};

}  // namespace isleplan
