#include "study/folder.hpp"

#include <fmt/format.h>

#include <array>
#include <cerrno>
#include <fstream>
#include <optional>
#include <sstream>

#include "isleplan/model/errors.hpp"
#include "storage/file_status.hpp"
#include "storage/output_file.hpp"
#include "storage/run_file.hpp"
#include "study/records.hpp"

namespace isleplan {
namespace {

namespace fs = std::filesystem;
using Condition = RunInspection::Condition;

std::optional<std::string> content_of(const fs::path& path) {
    const std::ifstream file(path, std::ios::binary);
    if (!file) return std::nullopt;
    std::ostringstream content;
    content << file.rdbuf();
    return std::move(content).str();
}

std::string manifest_content(const fs::path& manifest) {
    std::optional<std::string> text = content_of(manifest);
    if (!text) throw Unreadable(manifest, {errno, std::generic_category()});
    return std::move(*text);
}

void check_replaceable(const fs::path& manifest, const std::string& text, const Study& study) {
    const std::optional<ManifestVersions> versions = manifest_versions(text);
    if (!versions && starts_like_a_manifest(text)) return;
    if (!versions) throw InputError(manifest.string() + ": is not a study's manifest; choose another folder");
    if (versions->format > study_format_version) throw InputError(manifest.string() + ": is from a newer Isleplan");
    for (const auto& [algorithm, own] : search_versions(study)) {
        const auto stored = versions->search.find(algorithm);
        if (stored == versions->search.end() || stored->second == own) continue;
        throw InputError(fmt::format(
            "{}: this study began with search version {} of {}, and this is version {}. Their runs cannot be compared: "
            "choose another folder, or finish it with the Isleplan that began it",
            manifest.string(), stored->second, algorithm_name(algorithm), own));
    }
}

}  // namespace

std::string_view stage_name(RunStage stage) {
    constexpr std::array names{"done", "failed", "interrupted", "damaged", "missing", "outdated"};
    return names.at(static_cast<std::size_t>(stage));
}

fs::path StudyFolder::run_file(const std::string& id) const { return path_ / run_file_name(id); }

fs::path StudyFolder::failure_record(const std::string& id) const { return run_file(id).replace_extension(".failed"); }

RunStatus StudyFolder::status(const std::string& id) const {
    const RunInspection file = inspect_run_file(run_file(id));
    const bool is_whole = file.condition == Condition::whole;
    if (file.condition == Condition::newer) return {RunStage::outdated, file.fault};
    if (is_whole && file.version_mismatch) {
        return {RunStage::outdated,
                fmt::format("{}: is of search version {}, and this is version {}", run_file(id).string(),
                            file.version_mismatch->stored, file.version_mismatch->own)};
    }
    if (is_whole && file.finished()) return {RunStage::done, {}, file.value};
    if (const auto record = content_of(failure_record(id))) return {RunStage::failed, error_in_failure(*record)};
    if (is_whole) return {RunStage::interrupted, {}};
    if (file.condition == Condition::absent) return {RunStage::missing, {}};
    return {RunStage::damaged, file.fault};
}

void StudyFolder::prepare(const Study& study) const {
    std::error_code error;
    fs::create_directories(path_ / "runs", error);
    if (error) throw InputError(fmt::format("{}: cannot be made a study folder: {}", path_.string(), error.message()));

    const std::string text = manifest_text(study);
    if (content_of(manifest()) == text) return;
    check_manifest(study);
    check_writable(manifest());
    replace_file(manifest(), text);
}

void StudyFolder::check_manifest(const Study& study) const {
    if (type_at(manifest()) != fs::file_type::not_found)
        check_replaceable(manifest(), manifest_content(manifest()), study);
}

std::string StudyFolder::clear_for_attempt(const std::string& id) const {
    fs::remove(failure_record(id));
    const RunInspection file = inspect_run_file(run_file(id));
    if (file.condition != Condition::damaged) return {};
    return fmt::format("{}; it is set aside as {}", file.fault, set_aside(run_file(id), "damaged").filename().string());
}

void StudyFolder::record_failure(const Study& study, const StudyRun& run, const std::string& error) const {
    replace_file(failure_record(run.id), failure_text(study, run, error));
}

}  // namespace isleplan
