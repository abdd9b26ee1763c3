#pragma once

#include <filesystem>
#include <system_error>

#include "isleplan/model/errors.hpp"

namespace isleplan {

/// The system refused to let a file be read. That says nothing of its content, so it is no reason to replace it.
class Unreadable : public InputError {
public:
    Unreadable(const std::filesystem::path& path, const std::error_code& cause)
        : InputError(path.string() + ": cannot be read: " + cause.message()) {}
};

/// What is at `path`, through links. It is `not_found` only if the system says so; any other failure is Unreadable.
[[nodiscard]] inline std::filesystem::file_type type_at(const std::filesystem::path& path) {
    std::error_code error;
    const std::filesystem::file_type type = std::filesystem::status(path, error).type();
    if (error && type != std::filesystem::file_type::not_found) throw Unreadable(path, error);
    return type;
}

}  // namespace isleplan
