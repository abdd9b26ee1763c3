#include "study/records.hpp"

#include <nlohmann/json.hpp>

#include "search/settings.hpp"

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

Json describe(const Configuration& configuration) {
    Json cells = Json::array();
    for (const Cell& cell : configuration.cells) {
        cells.push_back({{"configuration", cell.configuration}, {"values", object_of(cell.values)}});
    }
    return {{"name", configuration.name}, {"options", object_of(configuration.options.values())}, {"cells", cells}};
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

}  // namespace

std::string manifest_text(const Study& study) {
    const std::string head = dump({{"format_version", study_format_version},
                                   {"search_version", search_version},
                                   {"name", study.name},
                                   {"seeds", study.seeds},
                                   {"varied", study.varied}});
    std::string text = std::string(manifest_opening) + head.substr(1, head.size() - 2);
    append_list(text, "instances", study.instances, [](const StudyInstance& entry) { return describe(entry); });
    append_list(text, "configurations", study.configurations,
                [](const Configuration& entry) { return describe(entry); });
    append_list(text, "runs", study.runs, [&](const StudyRun& run) { return describe(study, run); });
    return text + "}\n";
}

std::optional<ManifestVersions> manifest_versions(const std::string& text) try {
    const Json head = Json::parse(text, [](int depth, auto /*event*/, Json& /*value*/) { return depth < 2; });
    if (head.at("format") != "isleplan-study") return std::nullopt;
    return ManifestVersions{head.at("format_version"), head.at("search_version")};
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
