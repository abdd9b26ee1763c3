#pragma once

#include <cstdint>
#include <filesystem>
#include <string>

#include "model/limits.hpp"

namespace isleplan {

/// The content of a file or pipe as `decode_text` gives it. Throws an InputError if it is missing, unreadable, a folder
/// or larger than `most_bytes`. Every reader takes such text and a name for its messages, so that only one rank need
/// open a file.
[[nodiscard]] std::string read_text_file(const std::filesystem::path& path,
                                         std::int64_t most_bytes = limits::file_bytes, std::string_view code_page = {});

/// `bytes` as UTF-8 with no byte-order mark, and LF for every kind of line end. They are taken for `code_page` only if
/// they are neither UTF-8 nor UTF-16. Throws an InputError that names `source` and the cause if they are binary or in
/// another encoding.
[[nodiscard]] std::string decode_text(std::string bytes, const std::string& source, std::string_view code_page = {});

}  // namespace isleplan
