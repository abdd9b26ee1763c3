#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>

#include "search/settings.hpp"
#include "study/study.hpp"

// The JSON files of a study folder.
namespace isleplan {

/// The newest format. Only a race needs it: earlier releases would take one for a full grid.
inline constexpr int study_format_version = 2;

/// Where a run's file is, from the study folder.
[[nodiscard]] inline std::string run_file_name(const std::string& id) { return "runs/" + id + ".h5"; }

[[nodiscard]] std::string manifest_text(const Study& study);

using SearchVersions = std::map<Algorithm, std::int64_t>;

/// This program's version of each algorithm that the study uses.
[[nodiscard]] SearchVersions search_versions(const Study& study);

struct ManifestVersions {
    std::int64_t format = 0;
    SearchVersions search;  ///< Only the algorithms that the study uses are listed.
};
/// Returns nothing if `text` is not a manifest.
[[nodiscard]] std::optional<ManifestVersions> manifest_versions(const std::string& text);
/// Whether `text` may be what is left of a manifest.
[[nodiscard]] bool starts_like_a_manifest(const std::string& text);

[[nodiscard]] std::string failure_text(const Study& study, const StudyRun& run, const std::string& error);
[[nodiscard]] std::string error_in_failure(const std::string& text);

}  // namespace isleplan
