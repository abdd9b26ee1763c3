#include "study/study.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <set>
#include <sstream>
#include <unordered_set>

#include "isleplan/formats/instance_file.hpp"
#include "isleplan/model/errors.hpp"
#include "model/text/faults.hpp"
#include "run/input/input_files.hpp"
#include "run/options/option_specs.hpp"
#include "run/options/reading_options.hpp"
#include "run/setup/resolved_options.hpp"
#include "run/setup/settings.hpp"
#include "study/definition.hpp"

namespace isleplan {
namespace {

namespace fs = std::filesystem;

/// 64-bit FNV-1a. Run files are named by it, so it must never change.
std::string digest(std::string_view text) {
    std::uint64_t hash = 0xcbf29ce484222325U;
    for (const char character : text) hash = (hash ^ static_cast<unsigned char>(character)) * 0x100000001b3U;
    return fmt::format("{:016x}", hash);
}

std::string content_digest(Instance instance) {
    instance.name.clear();
    instance.note.clear();
    return digest(instance_to_json(instance));
}

std::string unique_name(const std::string& wanted, std::set<std::string>& taken) {
    std::string name = wanted;
    for (int copy = 2; !taken.insert(name).second; ++copy) name = fmt::format("{} ({})", wanted, copy);
    return name;
}

/// The table's name and those varied values that all of the table's `cells` share.
std::string common_name(std::span<const Cell> cells, const std::vector<std::string>& varied) {
    const Cell& first = cells.front();
    std::vector<std::string> words;
    if (!first.configuration.empty()) words.push_back(first.configuration);
    for (const std::string& option : varied) {
        const auto agrees = [&](const Cell& cell) {
            return cell.configuration != first.configuration || cell.values.at(option) == first.values.at(option);
        };
        if (std::ranges::all_of(cells, agrees)) words.push_back(option + "=" + to_text(first.values.at(option)));
    }
    if (words.empty()) return cells.size() > 1 ? common_name(cells.first(1), varied) : "default";
    return fmt::format("{}", fmt::join(words, " "));
}

/// Walks the grid, and folds each cell into the first that would make the same runs.
class GridWalk {
public:
    GridWalk(const fs::path& file, const StudyDefinition& definition) : file_(file), definition_(definition) {}

    Study study() && {
        study_.name = file_.stem().string();
        study_.seeds = definition_.seeds;
        study_.race = definition_.race;
        for (const StudyDefinition::Axis& axis : definition_.axes) study_.varied.push_back(axis.name);
        for (const StudyDefinition::Table& table : definition_.tables) walk(table, 0, {table.name, {}}, table.options);
        faults_.throw_if_any();
        if (study_.race) check_race();
        std::set<std::string> names;
        for (Configuration& configuration : study_.configurations) {
            configuration.name = unique_name(common_name(configuration.cells, study_.varied), names);
        }
        return std::move(study_);
    }

private:
    /// By instance, the digest that the ids of a cell's runs start with.
    using Digests = std::map<int, std::string>;

    void walk(const StudyDefinition::Table& table, std::size_t axis, Cell cell, const Options& options) {
        if (axis == definition_.axes.size()) return add_cell(table, std::move(cell), options);
        for (const StudyDefinition::Level& level : definition_.axes[axis].levels) {
            cell.values[definition_.axes[axis].name] = level.value;
            walk(table, axis + 1, cell, level.option.over(options));
        }
    }

    void add_cell(const StudyDefinition::Table& table, Cell cell, const Options& options) {
        Digests digests;
        for (const fs::path& path : table.instances) {
            for (const int index : instances_at(path, options)) {
                const StudyInstance& entry = study_.instances[index];
                try {
                    const ResolvedOptions resolved = resolve_options(entry.instance, options);
                    digests[index] = digest(entry.digest + identity(resolved));
                    objectives_.emplace(index, objective_of(resolved.options));
                } catch (const InputError& error) {
                    report(error, fmt::format("{} on {}", common_name({&cell, 1}, study_.varied), entry.name));
                }
            }
        }
        const auto [known, is_new] = configuration_of_.emplace(digests, study_.configurations.size());
        if (is_new) add_configuration(options, digests);
        study_.configurations[known->second].cells.push_back(std::move(cell));
    }

    void add_configuration(const Options& options, const Digests& digests) {
        const auto index = static_cast<int>(study_.configurations.size());
        study_.configurations.push_back({.name = {}, .options = options, .cells = {}});
        for (const auto& [instance, start] : digests) {
            for (const std::int64_t seed : study_.seeds) {
                study_.runs.push_back({instance, index, seed, fmt::format("{}-{}", start, seed)});
            }
        }
    }

    /// The places in the study of a file's instances. A file is read once, and equal contents count once.
    const std::vector<int>& instances_at(const fs::path& path, const Options& options) {
        Options::Values reading = options.values();
        std::erase_if(reading,
                      [](const auto& option) { return std::ranges::count(reading_options, option.first) == 0; });
        const auto [known, is_new] = instances_of_file_.try_emplace({path.string(), std::move(reading)});
        if (!is_new) return known->second;
        try {
            for (LoadedInstance& loaded : read_instances_file(path, options)) {
                std::ranges::move(loaded.warnings, std::back_inserter(study_.warnings));
                known->second.push_back(add_instance(path, std::move(loaded.instance)));
            }
        } catch (const InputError& error) {
            faults_.add("", error.what());
        }
        return known->second;
    }

    int add_instance(const fs::path& path, Instance instance) {
        const auto [known, is_new] = instance_of_digest_.emplace(content_digest(instance), study_.instances.size());
        if (is_new) {
            const bool has_own_name = !instance.name.empty() && !instance_names_.contains(instance.name);
            const std::string name = unique_name(has_own_name ? instance.name : path.stem().string(), instance_names_);
            study_.instances.push_back({name, path, known->first, std::move(instance)});
        }
        return known->second;
    }

    void check_race() {
        if (study_.runs.size() != study_.configurations.size() * study_.instances.size() * study_.seeds.size())
            faults_.add(file_.string(), "race: all configurations need the same instances; race each group on its own");
        if (objectives_.size() > study_.instances.size())
            faults_.add(file_.string(), "race: runs of different objectives cannot be compared; race each on its own");
        faults_.throw_if_any();
    }

    /// A fault may show in many cells, and is reported only for the first.
    void report(const InputError& error, const std::string& where) {
        std::istringstream lines(error.what());
        for (std::string line; std::getline(lines, line);) {
            const std::string source = line.starts_with(file_.string()) ? "" : file_.string();
            if (told_.insert(line).second) faults_.add(source, fmt::format("{} (configuration {})", line, where));
        }
    }

    const fs::path& file_;
    const StudyDefinition& definition_;
    Study study_;
    Faults faults_;
    std::set<std::string> told_;
    std::set<std::string> instance_names_;
    std::map<std::pair<std::string, Options::Values>, std::vector<int>> instances_of_file_;
    std::map<std::string, int> instance_of_digest_;
    std::map<Digests, std::size_t> configuration_of_;
    std::set<std::pair<int, Objective>> objectives_;  ///< Each with its instance.
};

}  // namespace

std::string Study::label(const StudyRun& run) const {
    return fmt::format("{}, {}, seed {}", instances[run.instance].name, configurations[run.configuration].name,
                       run.seed);
}

bool Study::wants(const StudyRun& run) const {
    const std::optional<Drop>& drop = configurations[run.configuration].drop;
    return !drop || run.seed <= drop->last_seed;
}

Study read_study(const fs::path& file) { return GridWalk(file, read_definition(file)).study(); }

std::vector<StudyRun> runs_of_shard(const Study& study, Shard shard) {
    std::unordered_set<std::string_view> seen;
    std::vector<StudyRun> runs;
    for (const StudyRun& run : study.runs) {
        const bool is_ours = std::ssize(seen) % shard.count == shard.index;
        if (seen.insert(run.id).second && is_ours) runs.push_back(run);
    }
    std::ranges::stable_sort(runs, {}, &StudyRun::seed);
    return runs;
}

}  // namespace isleplan
