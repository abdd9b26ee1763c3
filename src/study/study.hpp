#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "isleplan/model/instance.hpp"
#include "isleplan/run/options.hpp"

namespace isleplan {

struct StudyInstance {
    std::string name;            ///< Unique in the study.
    std::filesystem::path path;  ///< As this process can open it.
    std::string digest;          ///< A hash of the content, without the name and the note.
    Instance instance;
};

/// One point of a study's grid.
struct Cell {
    std::string configuration;  ///< The name of its [[configuration]] table, or empty.
    Options::Values values;     ///< The values of the varied options.
};

/// When a race dropped a configuration.
struct Drop {
    std::int64_t last_seed = 0;
    int leader = 0;  ///< The configuration that it was behind.
};

/// A way to run, standing for all the cells that cannot differ from it.
struct Configuration {
    std::string name;  ///< Unique in the study.
    Options options;   ///< The options of the first cell.
    std::vector<Cell> cells;
    std::optional<Drop> drop{};
};

struct StudyRun {
    int instance = 0;
    int configuration = 0;
    std::int64_t seed = 1;
    std::string id;  ///< Follows from the instance's content, the options that matter and the seed.
};

/// A study file, as docs/studies.md defines it, spelled out into runs.
struct Study {
    std::string name;
    std::vector<StudyInstance> instances;
    std::vector<std::int64_t> seeds;
    std::vector<std::string> varied;
    std::vector<Configuration> configurations;
    /// By configuration, instance and seed. Two configurations that agree on just some instances share those ids.
    std::vector<StudyRun> runs;
    std::vector<std::string> warnings{};  ///< Doubts about how the instances were read.
    bool race = false;                    ///< Then every configuration has every instance, with one objective.

    /// False for a run that a race has spared.
    [[nodiscard]] bool wants(const StudyRun& run) const;

    /// Such as "plants-20x86, topology=ring, seed 3".
    [[nodiscard]] std::string label(const StudyRun& run) const;
};

/// Reads the file and its instances and validates every configuration on every instance. Throws an InputError with the
/// file and line of each fault. It uses no MPI.
[[nodiscard]] Study read_study(const std::filesystem::path& file);

/// One of `count` equal shares of a study.
struct Shard {
    std::int64_t index = 0;
    std::int64_t count = 1;
};

/// The shard's runs: over all shards each id comes once, and each configuration is spread evenly. They are by seed, so
/// that a study that is cut short is still balanced.
[[nodiscard]] std::vector<StudyRun> runs_of_shard(const Study& study, Shard shard);

}  // namespace isleplan
