#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

#include "isleplan/run/options.hpp"

namespace isleplan {

/// What a study file says, before any instance is read.
struct StudyDefinition {
    /// One value of a varied option.
    struct Level {
        Options option;
        OptionValue value;  ///< A path stays as it was written.
    };
    struct Axis {
        std::string name;
        std::vector<Level> levels;
    };
    struct Table {
        std::string name;
        Options options;  ///< These include the options of [fixed].
        std::vector<std::filesystem::path> instances;
    };

    std::vector<std::int64_t> seeds{1};
    std::vector<Axis> axes;
    std::vector<Table> tables;  ///< A file with no [[configuration]] has one without a name.
    bool race = false;
};

/// Throws an InputError with the line of each fault, or if there would be too many runs.
[[nodiscard]] StudyDefinition read_definition(const std::filesystem::path& file);

}  // namespace isleplan
