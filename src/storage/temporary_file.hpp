#pragma once

#include <filesystem>
#include <optional>
#include <string_view>

#include "storage/descriptor.hpp"

namespace isleplan {

/// A file that is to become `target`, and goes away if it does not. Every failure is a std::system_error.
///
/// The temporaries of one target share a hidden folder beside it, which the last writer removes. So those of killed
/// writers are found without listing a study's thousands of files. Each is named after its writer, which tells the dead
/// from the living without locks: parallel file systems often have none.
class TemporaryFile {
public:
    explicit TemporaryFile(std::filesystem::path target);
    TemporaryFile(const TemporaryFile&) = delete;
    TemporaryFile& operator=(const TemporaryFile&) = delete;
    ~TemporaryFile();

    /// Writes, syncs, and takes the target's place.
    void commit(std::string_view content);

private:
    std::filesystem::path target_;
    std::filesystem::path folder_;
    std::filesystem::path path_;
    std::optional<Descriptor> file_;
};

}  // namespace isleplan
