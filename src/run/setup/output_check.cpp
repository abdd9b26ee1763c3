#include "run/setup/output_check.hpp"

#include <fmt/format.h>

#include "formats/text/scalars.hpp"
#include "isleplan/model/errors.hpp"
#include "model/text/faults.hpp"
#include "run/options/option_specs.hpp"
#include "run/setup/settings.hpp"
#include "storage/file_status.hpp"
#include "storage/output_file.hpp"
#include "storage/seal.hpp"

namespace isleplan {
namespace {

namespace fs = std::filesystem;

/// Sees through links, and works for files that are not there yet. Devices such as /dev/null may be shared.
bool same_file(const fs::path& one, const fs::path& other) {
    std::error_code error;
    if (fs::exists(one, error)) return fs::is_regular_file(one, error) && fs::equivalent(one, other, error);
    const fs::path whole = fs::weakly_canonical(fs::absolute(one), error);
    return !error && whole == fs::weakly_canonical(fs::absolute(other), error);
}

void check_output(std::string_view name, const Options& options, const std::string& instance_path) {
    const fs::path path = options.text(name).value();
    const auto refuse = [&](std::string_view why) { throw InputError(fmt::format("{} {}", path.string(), why)); };
    const bool is_continued = name == "out" && options.flag("resume") && is_run_file(path);
    if (!instance_path.empty() && same_file(path, instance_path) && !is_continued)
        refuse("is the instance; name another file");
    for (const auto& [other, value] : options.values()) {
        const auto file = named_file(options, other);
        // A clash between the two outputs is told once.
        if (other != name && other != "schedule" && file && same_file(path, *file)) {
            refuse(fmt::format("is also given to --{}; name another file", other));
        }
    }
    const bool is_file = type_at(path) == fs::file_type::regular;
    if (is_own_stream(path)) {
        if (is_file && name == "out") refuse("is an open stream, which a checkpoint cannot replace; name the file");
    } else if (is_file && !options.flag("force") && !options.flag("resume")) {
        refuse(name == "out" ? "exists; continue it with --resume, or replace it with --force"
                             : "exists; replace it with --force");
    }
    check_writable(path);
}

}  // namespace

std::vector<std::string> misleading_endings(const Options& options) {
    const auto ends_in = [&](std::string_view name, std::initializer_list<std::string_view> endings) {
        const std::string ending = lower_case(fs::path(options.text(name).value_or("")).extension().string());
        return std::ranges::count(endings, ending) > 0;
    };
    std::vector<std::string> warnings;
    if (options.text("out") == "-") {
        warnings.push_back(place_of(options, "out") +
                           R"(: the run file will be named "-"; --schedule - prints the schedule)");
    }
    for (const auto& [name, format] : {std::pair("out", "HDF5"), std::pair("schedule", "CSV")}) {
        const bool is_out = std::string_view(name) == "out";
        std::string_view meant;
        if (is_out && ends_in(name, {".csv", ".tsv", ".txt", ".xlsx", ".xls", ".ods"}))
            meant = "--schedule FILE.csv or FILE.xlsx writes the schedule as a table";
        if (!is_out && ends_in(name, {".xlsm", ".xls", ".ods"})) meant = "--schedule FILE.xlsx writes a workbook";
        if (!is_out && ends_in(name, {".h5", ".hdf5"})) meant = "--out names the run file";
        if (ends_in(name, {".json"})) meant = "--json prints the result as JSON";
        if (ends_in(name, {".html", ".htm", ".pdf", ".png", ".svg"}))
            meant = "`isleplan report` draws a run, and its --figures writes pictures";
        if (meant.empty()) continue;
        warnings.push_back(fmt::format("{}: {} will be {}, whatever its ending; {}", place_of(options, name),
                                       options.text(name).value(), format, meant));
    }
    return warnings;
}

void check_outputs(const Options& options, const std::string& instance_path) {
    Faults faults;
    if (options.flag("resume") && !options.has("out")) {
        faults.add(place_of(options, "resume"), "needs --out, the run file to continue");
    }
    for (const char* name : {"out", "schedule"}) {
        try {
            if (options.has(name)) check_output(name, options, instance_path);
        } catch (const InputError& error) {
            faults.add(place_of(options, name), error.what());
        }
    }
    faults.throw_if_any();
}

}  // namespace isleplan
