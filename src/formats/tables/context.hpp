#pragma once

#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "formats/reading.hpp"
#include "model/text/faults.hpp"

namespace isleplan::tables {

/// The options by which one file is read, and all that the user is to hear of it.
struct Context {
    Context(const Reading& options, const std::string& file) : reading(options), source(file), faults(file) {}

    /// Only the first warning of each `kind` is kept, since a table repeats its habits in every row.
    void warn(const std::string& kind, std::string_view message) {
        if (kinds.insert(kind).second) warnings.push_back(source + ": " + std::string(message));
    }
    void note(const std::string& kind, std::string_view message) {
        if (kinds.insert(kind).second) notes.emplace_back(message);
    }

    const Reading& reading;
    std::string source;
    Faults faults;
    std::vector<std::string> warnings{};
    std::vector<std::string> notes{};
    std::vector<std::string> columns{};  ///< How each column was read.
    std::set<std::string> kinds{};
};

}  // namespace isleplan::tables
