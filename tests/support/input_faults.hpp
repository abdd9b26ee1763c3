#pragma once

#include <gmock/gmock.h>

#include <string>

#include "isleplan/model/errors.hpp"

namespace isleplan::test {

/// The message of the InputError that `action` throws.
template <typename Action>
std::string fault_of(Action action) {
    try {
        static_cast<void>(action());
    } catch (const InputError& error) {
        return error.what();
    }
    return "(accepted)";
}

/// Matches text that holds each of `pieces`.
template <typename... Pieces>
auto Says(Pieces... pieces) {
    return testing::AllOf(testing::HasSubstr(pieces)...);
}

/// `text` with its first `old` replaced.
inline std::string with(std::string text, const std::string& old, const std::string& replacement) {
    return text.replace(text.find(old), old.size(), replacement);
}

}  // namespace isleplan::test
