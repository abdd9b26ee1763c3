#pragma once

#include <cstdint>
#include <filesystem>
#include <string>

#include "formats/reading.hpp"
#include "model/limits.hpp"

namespace isleplan {

/// The content of a file or pipe as `decode_text` gives it. Throws an InputError if it is missing, unreadable, a folder
/// or larger than `most_bytes`. Every reader takes such text and a name for its messages, so that only one rank need
/// open a file.
[[nodiscard]] std::string read_text_file(const std::filesystem::path& path,
                                         std::int64_t most_bytes = limits::file_bytes);

struct FileContent {
    std::string content;
    std::string doubt{};  ///< A warning that says which encoding was taken, if the bytes fit two.
};

/// The same, but a workbook's bytes stay as they are.
[[nodiscard]] FileContent read_text_or_workbook(const std::filesystem::path& path, const Reading& reading);

/// `bytes` as UTF-8 with no byte-order mark, and LF for every kind of line end. They are taken for `code_page` unless
/// they are UTF-16, or more likely UTF-8; `doubt` is told if both are possible. Throws an InputError that names
/// `source` and the cause if they are binary or in another encoding.
[[nodiscard]] std::string decode_text(std::string bytes, const std::string& source, std::string_view code_page = {},
                                      std::string* doubt = nullptr);

}  // namespace isleplan
