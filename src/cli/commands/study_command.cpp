#include <fmt/format.h>

#include <csignal>
#include <limits>

#include "cli/command.hpp"
#include "cli/console.hpp"
#include "cli/signals.hpp"
#include "cli/summary.hpp"
#include "isleplan/model/errors.hpp"
#include "model/text/faults.hpp"
#include "model/text/number_text.hpp"
#include "study/race/race.hpp"
#include "study/run_study.hpp"

namespace isleplan::cli {
namespace {

Shard parse_shard(std::string_view text) {
    if (const std::size_t slash = text.find('/'); slash != std::string_view::npos) {
        const auto index = parse_number<std::int64_t>(text.substr(0, slash));
        const auto count = parse_number<std::int64_t>(text.substr(slash + 1));
        if (index && count && *index >= 0 && *index < *count) return {*index, *count};
    }
    throw InputError(
        fmt::format("--shard: found {}, expected I/N with I from 0 to N - 1, such as 0/4", in_quotes(text)));
}

StudyRequest request_of(const Arguments& arguments) {
    const auto folder = arguments.get<std::string>("out");
    if (!folder && (!arguments.flag("dry-run") || arguments.flag("status")))
        throw InputError("study: --out is missing; expected the folder for the study's runs");
    return {.file = arguments.operands.front(),
            .folder = folder.value_or(""),
            .shard = parse_shard(arguments.get<std::string>("shard").value_or("0/1")),
            .ranks_per_run = static_cast<int>(arguments.get<std::int64_t>("ranks-per-run").value_or(1)),
            .threads = arguments.get<std::int64_t>("threads")};
}

/// A race's are those that it may yet need.
std::vector<SurveyedRun> wanted_runs(Study& study, const StudyRequest& request) {
    const std::vector<SurveyedRun> runs = survey(study, StudyFolder(request.folder), request.shard);
    return study.race ? Race(study, runs).wanted() : runs;
}

/// A line on stdout for each run that is not done, so that `wc -l` counts them.
void show_dry_run(const StudyRequest& request) {
    Study study = read_study(request.file);
    const StudyFolder folder(request.folder);
    std::vector<SurveyedRun> runs;
    if (request.folder.empty()) {
        for (const StudyRun& run : runs_of_shard(study, request.shard)) runs.push_back({run, {RunStage::missing, {}}});
    } else {
        runs = wanted_runs(study, request);
        refuse_outdated(study, runs);
        folder.check_manifest(study);
    }
    for (const std::string& warning : study.warnings) print_warning(warning);
    std::string lines;
    for (const auto& [run, status] : runs) {
        if (status.stage == RunStage::done) continue;
        lines +=
            fmt::format("{}\t{}\t{}\n", folder.run_file(run.id).string(), stage_name(status.stage), study.label(run));
    }
    print_result(lines);
    for (const Configuration& each : study.configurations) {
        if (each.cells.size() > 1)
            print_message(fmt::format("{} stands for {} cells that cannot differ", each.name, each.cells.size()));
    }
    print_message(StageCounts(runs).summary());
}

void show_status(const StudyRequest& request) {
    Study study = read_study(request.file);
    const std::vector<SurveyedRun> runs = wanted_runs(study, request);
    try {
        StudyFolder(request.folder).check_manifest(study);
    } catch (const InputError& fault) {
        print_warning(fault.what());
    }
    std::string lines = StageCounts(runs).summary() + "\n";
    if (study.race) lines += race_summary(study) + "\n";
    for (const RunStage stage : {RunStage::failed, RunStage::damaged, RunStage::outdated}) {
        for (const std::string& line : reasons(study, runs, stage))
            lines += fmt::format("{}: {}\n", stage_name(stage), line);
    }
    print_result(lines);
}

void show_progress(const StudyProgress& progress) {
    if (!progress_is_due()) return;
    print_progress(
        fmt::format("{} of {} runs{}{}", progress.ended, progress.total,
                    progress.failed > 0 ? fmt::format("  {} failed", progress.failed) : "",
                    progress.seconds_left ? fmt::format("  {} left", clock_text(*progress.seconds_left)) : ""));
}

void show_result(const StudyResult& result) {
    for (const std::string& failure : result.failures) print_error(failure);
    if (!result.interrupted || result.counts.total() > 0) {
        print_result(fmt::format("{} ({} run now)\n", result.counts.summary(), result.attempted));
    }
    if (!result.race.empty()) print_result(result.race + "\n");
    if (result.interrupted) print_message("interrupted; the same command continues the study");
}

ExitCode run_study_command(const Arguments& arguments, const Ranks& world, RankWatch& watch) {
    const StudyRequest request = request_of(arguments);
    if (arguments.flag("status") || arguments.flag("dry-run")) {
        // With nothing to save, a signal may as well end the program.
        for (const int number : {SIGINT, SIGTERM}) std::signal(number, SIG_DFL);
        on_root(world, [&] { arguments.flag("status") ? show_status(request) : show_dry_run(request); });
        return exit_done;
    }
    watch.change({.timeout = arguments.rank_timeout(),
                  .advice = "the other ranks have saved their runs; the same command continues the study",
                  .on_silence = request_stop});
    StudyObserver observer{.warning = print_warning, .interrupt = &stop_requested(), .watch = &watch};
    if (!arguments.flag("quiet")) observer.progress = show_progress;
    const StudyResult result = run_study(request, world, observer);
    on_root(world, [&] { show_result(result); });
    if (result.interrupted) return exit_interrupted;
    return result.counts[RunStage::failed] > 0 ? exit_failure : exit_done;
}

}  // namespace

Command study_command() {
    using enum OptionType;
    constexpr OptionKind execution = OptionKind::execution;
    return {.name = "study",
            .summary = "Do those runs of a parameter study that are not done yet",
            .operands = {"STUDY.toml"},
            .options = {{"out", execution, path, "DIR", "the study's folder; the run files go to DIR/runs"},
                        {"shard", execution, text, "I/N", "do only share I of N, counting from 0"},
                        {"ranks-per-run", execution, integer, "N", "ranks that work on one run; 1 by default", 1,
                         std::numeric_limits<int>::max()},
                        *find_option("threads"),
                        *find_option("rank-timeout"),
                        {"dry-run", execution, flag, "", "validate, and list what would run"},
                        {"status", execution, flag, "", "count the done, failed and missing runs"},
                        {"quiet", execution, flag, "", "print no progress"}},
            .example = "isleplan study topologies.toml --out topologies",
            .run_on_ranks = run_study_command};
}

}  // namespace isleplan::cli
