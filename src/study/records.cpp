#include "study/records.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "run/setup/settings.hpp"

namespace isleplan {
namespace {

using Json = nlohmann::ordered_json;

constexpr std::string_view manifest_opening = R"({"format":"isleplan-study",)";

/// A path in a message need not be UTF-8.
std::string dump(const Json& json) { return json.dump(-1, ' ', false, Json::error_handler_t::replace); }

Json object_of(const Options::Values& values) {
    Json object = Json::object();
    for (const auto& entry : values) std::visit([&](const auto& value) { object[entry.first] = value; }, entry.second);
    return object;
}

Json describe(const StudyInstance& entry) {
    return {{"name", entry.name}, {"path", entry.path.string()}, {"digest", entry.digest}};
}

Json describe(const Study& study, const Configuration& configuration) {
    Json cells = Json::array();
    for (const Cell& cell : configuration.cells) {
        cells.push_back({{"configuration", cell.configuration}, {"values", object_of(cell.values)}});
    }
    Json json{{"name", configuration.name}, {"options", object_of(configuration.options.values())}, {"cells", cells}};
    if (const std::optional<Drop>& drop = configuration.drop)
        json["dropped"] = {{"last_seed", drop->last_seed}, {"leader", study.configurations[drop->leader].name}};
    return json;
}

Json describe(const Study& study, const StudyRun& run) {
    return {{"instance", study.instances[run.instance].name},
            {"configuration", study.configurations[run.configuration].name},
            {"seed", run.seed},
            {"file", run_file_name(run.id)}};
}

/// Adds a list with a line for each item. A tree of a million runs would be ten times the size of its text.
void append_list(std::string& text, const std::string& key, const auto& items, const auto& to_json) {
    text += ",\n\"" + key + "\":[";
    for (const auto& item : items) text += (&item == items.data() ? "\n" : ",\n") + dump(to_json(item));
    text += "]";
}

/// One number serves unless the study mixes algorithms of different versions.
Json version_keys(const Study& study) {
    const SearchVersions versions = search_versions(study);
    Json by_name = Json::object();
    std::int64_t highest = 0;
    for (const auto& [algorithm, version] : versions) {
        by_name[std::string(algorithm_name(algorithm))] = version;
        highest = std::max(highest, version);
    }
    Json keys{{"format_version", study.race ? study_format_version : 1}, {"search_version", highest}};
    const auto is_lower = [&](const auto& entry) { return entry.second < highest; };
    if (std::ranges::any_of(versions, is_lower)) keys["search_versions"] = by_name;
    return keys;
}

SearchVersions stored_search_versions(const Json& manifest) {
    const Json by_name = manifest.value("search_versions", Json::object());
    const std::int64_t common = manifest.at("search_version");
    SearchVersions versions;
    for (const Json& configuration : manifest.at("configurations")) {
        const Json& options = configuration.at("options");
        const Algorithm algorithm = options.contains("algorithm")
                                        ? algorithm_named(options.at("algorithm").get<std::string>())
                                        : algorithm_of({});
        versions[algorithm] = by_name.value(std::string(algorithm_name(algorithm)), common);
    }
    return versions;
}

}  // namespace

SearchVersions search_versions(const Study& study) {
    SearchVersions versions;
    for (const Configuration& configuration : study.configurations) {
        const Algorithm algorithm = algorithm_of(configuration.options);
        versions[algorithm] = search_version(algorithm);
    }
    return versions;
}

std::string manifest_text(const Study& study) {
    Json keys = version_keys(study);
    keys.update({{"name", study.name}, {"seeds", study.seeds}, {"varied", study.varied}});
    if (study.race) keys["race"] = true;
    const std::string head = dump(keys);
    std::string text = std::string(manifest_opening) + head.substr(1, head.size() - 2);
    append_list(text, "instances", study.instances, [](const StudyInstance& entry) { return describe(entry); });
    append_list(text, "configurations", study.configurations,
                [&](const Configuration& entry) { return describe(study, entry); });
    std::vector<const StudyRun*> wanted;
    for (const StudyRun& run : study.runs) {
        if (study.wants(run)) wanted.push_back(&run);
    }
    append_list(text, "runs", wanted, [&](const StudyRun* run) { return describe(study, *run); });
    return text + "}\n";
}

std::optional<ManifestVersions> manifest_versions(const std::string& text) try {
    const auto all_but_the_runs = [](int depth, Json::parse_event_t event, const Json& value) {
        return depth != 1 || event != Json::parse_event_t::key || value != "runs";
    };
    const Json head = Json::parse(text, all_but_the_runs);
    if (head.at("format") != "isleplan-study") return std::nullopt;
    const std::int64_t format = head.at("format_version");
    return ManifestVersions{format, format > study_format_version ? SearchVersions{} : stored_search_versions(head)};
} catch (const Json::exception&) {
    return std::nullopt;
}

bool starts_like_a_manifest(const std::string& text) {
    return text.starts_with(manifest_opening) || manifest_opening.starts_with(text);
}

std::string failure_text(const Study& study, const StudyRun& run, const std::string& error) {
    Json record = describe(study, run);
    record["error"] = error;
    return dump(record) + "\n";
}

std::string error_in_failure(const std::string& text) try {
    return Json::parse(text).at("error");
} catch (const Json::exception&) {
    return "its failure record is damaged";
}

}  // namespace isleplan
