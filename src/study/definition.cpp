#include "study/definition.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <set>
#include <span>

#include "formats/text/scalars.hpp"
#include "isleplan/model/errors.hpp"
#include "model/limits.hpp"
#include "model/text/faults.hpp"
#include "run/options/option_specs.hpp"
#include "run/options/toml_option.hpp"
#include "study/patterns.hpp"

namespace isleplan {
namespace {

namespace fs = std::filesystem;
using Kind = TomlValue::Kind;

/// A single value may stand for a list of one.
std::span<const TomlValue> as_list(const TomlValue& value) {
    return value.kind == Kind::array ? std::span(value.items) : std::span(&value, 1);
}

std::string found(const TomlValue& value) {
    if (value.is_single()) return in_quotes(value.text);
    return value.kind == Kind::array ? "a list" : "a table";
}

class DefinitionReader {
public:
    explicit DefinitionReader(fs::path file) : file_(std::move(file)) {}

    StudyDefinition read(const TomlValue& root) {
        check_keys(root);
        if (const TomlValue* seeds = root.find("seeds")) read_seeds(*seeds);
        if (const TomlValue* race = root.find("race")) read_race(*race);
        if (const TomlValue* vary = root.find("vary"); vary != nullptr && is_table(*vary)) read_axes(*vary);
        StudyDefinition::Table common;
        if (const TomlValue* fixed = root.find("fixed"); fixed != nullptr && is_table(*fixed)) {
            common.options = unvaried_options(fixed->items);
        }
        const TomlValue* instances = root.find("instances");
        if (instances != nullptr) common.instances = instance_files(*instances);
        read_tables(root, common);
        check_size();
        faults_.throw_if_any();
        return std::move(definition_);
    }

private:
    void fault(const TomlValue& at, std::string_view message) {
        faults_.add(fmt::format("{}: line {}", file_.string(), at.line), message);
    }

    bool is_table(const TomlValue& value) {
        if (value.kind != Kind::table) fault(value, fmt::format("found {}, expected a table of options", found(value)));
        return value.kind == Kind::table;
    }

    void check_keys(const TomlValue& root) {
        const std::vector<std::string> keys{"instances", "seeds", "race", "fixed", "vary", "configuration"};
        for (const TomlValue& item : root.items) {
            if (std::ranges::count(keys, item.key) > 0) continue;
            const bool is_option = item.key != "seed" && find_option(item.key) != nullptr;
            fault(item, fmt::format("unknown key {}{}", in_quotes(item.key),
                                    is_option ? "; options go under [fixed] or [vary]" : did_you_mean(item.key, keys)));
        }
    }

    void read_race(const TomlValue& value) {
        const std::string text = value.is_single() ? lower_case(value.text) : "";
        definition_.race = text == "true";
        if (!definition_.race && text != "false")
            fault(value, fmt::format("race: found {}, expected true or false", found(value)));
    }

    void read_seeds(const TomlValue& value) {
        std::vector<std::int64_t>& seeds = definition_.seeds;
        if (value.kind == Kind::array) return read_seed_list(value);
        const std::int64_t count = parse_whole(value.text).value_or(0);
        if (count < 1 || count > limits::study_runs) {
            return fault(value, fmt::format("seeds: found {}, expected a list, or a count from 1 to {}", found(value),
                                            limits::study_runs));
        }
        seeds.resize(count);
        std::iota(seeds.begin(), seeds.end(), 1);
    }

    void read_seed_list(const TomlValue& list) {
        if (list.items.empty()) fault(list, "seeds: the list is empty");
        std::set<std::int64_t> seeds;
        for (const TomlValue& item : list.items) {
            if (const std::optional<std::int64_t> seed = parse_whole(item.text); !seed || *seed < 0) {
                fault(item, fmt::format("seeds: found {}, expected a whole number from 0 on", found(item)));
            } else if (!seeds.insert(*seed).second) {
                fault(item, fmt::format("seeds: {} is listed twice", *seed));
            }
        }
        definition_.seeds.assign(seeds.begin(), seeds.end());
    }

    std::vector<fs::path> instance_files(const TomlValue& value) {
        if (as_list(value).empty()) fault(value, "instances: the list is empty");
        std::vector<fs::path> files;
        for (const TomlValue& item : as_list(value)) {
            if (item.kind != Kind::string) {
                fault(item, fmt::format("instances: found {}, expected a file name in quotes", found(item)));
                continue;
            }
            const std::vector<fs::path> matches = matching_files(file_.parent_path(), item.text);
            if (matches.empty())
                fault(item, "instances: no file matches " + (file_.parent_path() / item.text).string());
            files.insert(files.end(), matches.begin(), matches.end());
        }
        return files;
    }

    /// The valid ones among `items`, each under its key.
    Options options(std::span<const TomlValue> items) {
        std::vector<GivenOption> given;
        for (const TomlValue& item : items) {
            if (item.key == "seed" || item.key == "seeds") {
                fault(item, "seeds are given by `seeds`, above the first table");
            } else if (item.key == "race") {
                fault(item, "`race` belongs above the first table");
            } else if (item.key == "instances") {
                fault(item, "`instances` belongs above the first table, or in a [[configuration]]");
            } else if (is_option_value(item)) {
                given.push_back(option_from_toml(item, file_));
            } else {
                fault(item, fmt::format("{}: found {}, expected one value; [vary] takes a list of them",
                                        in_quotes(item.key), found(item)));
            }
        }
        try {
            return fit_for_a_study(Options(given));
        } catch (const InputError& error) {
            faults_.add("", error.what());
            return {};
        }
    }

    Options fit_for_a_study(Options given) {
        given = with_config_file(given);
        given.erase("config");
        for (const char* name : {"seed", "out", "schedule", "resume", "force"}) {
            if (given.has(name)) faults_.add(place_of(given, name), "is for a single run; a study sets it itself");
        }
        if (given.has("rank-timeout"))
            faults_.add(place_of(given, "rank-timeout"), "is for the whole job; give it on the command line");
        return given;
    }

    Options unvaried_options(std::span<const TomlValue> items) {
        Options result = options(items);
        for (const StudyDefinition::Axis& axis : definition_.axes) {
            if (result.values().contains(axis.name))
                faults_.add(place_of(result, axis.name), "is also in [vary]; give it in one place");
        }
        return result;
    }

    void read_axes(const TomlValue& vary) {
        for (const TomlValue& item : vary.items) {
            std::string name = item.key;
            std::ranges::replace(name, '_', '-');
            if (std::ranges::count(definition_.axes, name, &StudyDefinition::Axis::name) > 0) {
                fault(item, in_quotes(name) + " is varied twice");
            }
            definition_.axes.push_back({name, levels(name, item)});
        }
    }

    std::vector<StudyDefinition::Level> levels(const std::string& name, const TomlValue& list) {
        if (as_list(list).empty()) fault(list, in_quotes(name) + ": the list is empty");
        std::vector<StudyDefinition::Level> result;
        std::set<OptionValue> seen;
        for (TomlValue item : as_list(list)) {
            item.key = name;
            const Options option = options({&item, 1});
            const auto typed = option.values().find(name);
            const bool as_written =
                typed == option.values().end() || std::holds_alternative<std::string>(typed->second);
            result.push_back({option, as_written ? item.text : typed->second});
            if (!seen.insert(result.back().value).second)
                fault(item, fmt::format("{}: {} is listed twice", name, found(item)));
            // One message is enough for a name that is no option.
            if (find_option(name) == nullptr) break;
        }
        return result;
    }

    void read_tables(const TomlValue& root, const StudyDefinition::Table& common) {
        const TomlValue* tables = root.find("configuration");
        const bool has_instances = root.find("instances") != nullptr;
        if (tables == nullptr || as_list(*tables).empty()) {
            if (!has_instances)
                faults_.add(file_.string(), "`instances` is missing; expected a list of instance files");
            definition_.tables.push_back(common);
            return;
        }
        for (const TomlValue& table : as_list(*tables)) {
            if (!is_table(table)) continue;
            if (!has_instances && table.find("instances") == nullptr) {
                fault(table, "`instances` is missing, both in this configuration and above the first table");
            }
            definition_.tables.push_back(read_table(table, common));
        }
    }

    StudyDefinition::Table read_table(const TomlValue& table, StudyDefinition::Table result) {
        if (const TomlValue* name = table.find("name")) result.name = name->text;
        if (result.name.empty()) {
            fault(table, "this configuration needs a `name`");
        } else if (!table_names_.insert(result.name).second) {
            fault(table, "two configurations are named " + in_quotes(result.name));
        }
        if (const TomlValue* instances = table.find("instances")) result.instances = instance_files(*instances);
        std::vector<TomlValue> items = table.items;
        std::erase_if(items, [](const TomlValue& item) { return item.key == "name" || item.key == "instances"; });
        result.options = unvaried_options(items).over(result.options);
        return result;
    }

    void check_size() {
        double runs = 0;
        for (const StudyDefinition::Table& table : definition_.tables)
            runs += static_cast<double>(table.instances.size());
        runs *= static_cast<double>(definition_.seeds.size());
        for (const StudyDefinition::Axis& axis : definition_.axes) runs *= static_cast<double>(axis.levels.size());
        if (runs > limits::study_runs) {
            faults_.add(file_.string(),
                        fmt::format("its grid has {:.0f} runs, and the limit is {}", runs, limits::study_runs));
        }
    }

    fs::path file_;
    Faults faults_;
    StudyDefinition definition_;
    std::set<std::string> table_names_;
};

}  // namespace

StudyDefinition read_definition(const fs::path& file) { return DefinitionReader(file).read(read_toml(file)); }

}  // namespace isleplan
