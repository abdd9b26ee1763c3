#include "run/setup/start.hpp"

#include <fmt/format.h>

#include "islands/mpi/bytes.hpp"
#include "isleplan/model/errors.hpp"
#include "run/input/input_files.hpp"
#include "run/options/option_bytes.hpp"
#include "run/options/option_specs.hpp"
#include "run/setup/output_check.hpp"
#include "run/setup/resume.hpp"
#include "run/setup/settings.hpp"
#include "storage/file_status.hpp"
#include "storage/run_file.hpp"
#include "storage/seal.hpp"

namespace isleplan {
namespace {

using Texts = std::map<std::string, std::string>;

Texts broadcast(const Texts& texts, const Ranks& ranks) {
    const auto pairs = from_root(ranks, NamedTexts(texts.begin(), texts.end()));
    return {pairs.begin(), pairs.end()};
}

Options broadcast(const Options& options, const Ranks& ranks) {
    return unpacked_options(ranks.broadcast(packed_options(options)));
}

ResolvedOptions stored_options(const RunDescription& description, const std::string& path) {
    std::vector<GivenOption> stored;
    for (const auto& [name, value] : description.options) {
        stored.push_back({name, std::visit([](const auto& held) { return OptionValue(held); }, value), path});
    }
    return {.options = Options(stored), .files = description.files};
}

/// The run file that `--resume` continues, if there is one.
std::optional<RunFile> file_to_resume(const Options& options, const RunObserver& observer) {
    if (!options.flag("resume") || type_at(*options.text("out")) != std::filesystem::file_type::regular) return {};
    try {
        return read_run_file(*options.text("out"));
    } catch (const Unreadable&) {
        throw;
    } catch (const InputError& error) {
        if (!options.flag("force")) {
            throw InputError(fmt::format("{}\nto replace the file and start anew, add --force", error.what()));
        }
        if (observer.warning) observer.warning(fmt::format("{}; starting anew, as --force allows", error.what()));
        return {};
    }
}

void tell_of_resuming(const std::string& path, const RunFile& file, const RunObserver& observer) {
    if (observer.note) observer.note(fmt::format("resuming {} at generation {}", path, file.state.generations));
    if (const auto mismatch = version_mismatch(file.description); mismatch && observer.warning) {
        observer.warning(fmt::format(
            "{} is from search version {}, and this is {}: the result will be valid, but no seed repeats it", path,
            mismatch->stored, mismatch->own));
    }
}

/// A pipe cannot be read a second time.
void warn_of_tables(const Instance& instance, const Options& options, const RunObserver& observer) {
    const auto can_be_read = [&](const char* name) {
        const std::optional<std::filesystem::path> path = named_file(options, name);
        return path ? type_at(*path) == std::filesystem::file_type::regular : options.has(name);
    };
    if (!observer.warning) return;
    if (can_be_read("start-from"))
        std::ranges::for_each(read_start_option(instance, options).content.warnings, observer.warning);
    std::vector<std::string> of_actuals;
    if (can_be_read("actuals")) static_cast<void>(read_actuals_option(instance, options, &of_actuals));
    std::ranges::for_each(of_actuals, observer.warning);
}

void tell_of_replanning(const Instance& given, const Start& start, const RunObserver& observer) {
    if (observer.note)
        std::ranges::for_each(replanning_notes(start.replanned.instead_of(given), start.resolved), observer.note);
    if (observer.warning) std::ranges::for_each(start.replanned.warnings, observer.warning);
}

Start resumed_start(const Instance& instance, const Options& options, RunFile file, const RunObserver& observer) {
    const std::string path = *options.text("out");
    const EarlierRun earlier{path, std::move(file.instance), stored_options(file.description, path), file.state.stop};
    Start start;
    start.resolved = continued_options(instance, options, earlier);
    check_resumable(path, file.state, earlier.instance, search_settings(earlier.instance, start.resolved),
                    evolution_settings(earlier.instance, start.resolved));
    tell_of_resuming(path, file, observer);
    const std::optional<double> limit = start.resolved.options.real("time-limit");
    start.out_of_time = earlier.stop == Stop::time && limit && limit <= earlier.resolved.options.real("time-limit");
    if (const auto mismatch = version_mismatch(file.description)) start.other_search_version = mismatch->stored;
    start.state = std::move(file.state);
    start.best = std::move(file.best);
    return start;
}

}  // namespace

Start agree_on_start(const Instance& instance, const Options& options, const Ranks& ranks, const RunObserver& observer,
                     const std::string& instance_path) {
    Start start;
    ranks.agree([&] {
        if (ranks.rank() != 0) return;
        check_outputs(options, instance_path);
        if (auto file = file_to_resume(options, observer)) {
            start = resumed_start(instance, options, std::move(*file), observer);
        } else {
            start.resolved = resolve_options(instance, options, ranks.size());
            if (options.flag("resume") && observer.note)
                observer.note(
                    fmt::format("there is no run to resume in {}, so it starts afresh", *options.text("out")));
        }
        if (observer.warning) std::ranges::for_each(misleading_endings(options), observer.warning);
        warn_of_tables(instance, options, observer);
        const bool never_late =
            objective_of(start.resolved.options) == Objective::tardiness && !has_due_dates(instance);
        if (never_late && observer.warning) {
            observer.warning("no part has a due date, so the tardiness is always 0 and only the makespan can improve");
        }
        const bool idle_decoder = algorithm_of(start.resolved.options) != Algorithm::ga && options.has("decoder");
        if (idle_decoder && observer.warning) {
            observer.warning(place_of(options, "decoder") +
                             " has no effect on the memetic search; it is for --algorithm ga");
        }
    });
    start.resolved = {.options = broadcast(start.resolved.options, ranks),
                      .files = broadcast(start.resolved.files, ranks)};
    start.execution = broadcast(of_kind(options, OptionKind::execution), ranks);
    ranks.agree([&] {
        start.replanned = with_facts(instance, start.resolved);
        if (ranks.rank() == 0 && !start.state) tell_of_replanning(instance, start, observer);
    });
    return start;
}

}  // namespace isleplan
