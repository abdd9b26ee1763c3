#include <fmt/format.h>

#include <chrono>
#include <filesystem>
#include <nlohmann/json.hpp>

#include "cli/command.hpp"
#include "cli/console.hpp"
#include "cli/cp_sat.hpp"
#include "cli/signals.hpp"
#include "isleplan/model/checker.hpp"
#include "model/bounds/lower_bound.hpp"
#include "run/output/result_text.hpp"
#include "run/output/schedule_file.hpp"
#include "storage/file_status.hpp"
#include "storage/output_file.hpp"
#include "storage/run_file.hpp"

namespace isleplan::cli {
namespace {

constexpr double usual_proof_seconds = 60;

struct Proof {
    Objective objective = Objective::makespan;
    Decimal value;
    Decimal value_bound;
    Decimal makespan;
    Decimal run_value;
    Decimal own_bound;
    Stop stop = Stop::running;
    double seconds = 0;
    std::string schedule_path{};
};

void check_schedule_path(const Arguments& arguments, const std::filesystem::path& path) {
    if (path == "-") throw InputError("--schedule: stdout has the verdict; name a file");
    if (type_at(path) == std::filesystem::file_type::regular && !is_own_stream(path)) {
        if (std::filesystem::equivalent(path, arguments.operands.front()))
            throw InputError(fmt::format("--schedule: {} is the run file; name another file", path.string()));
        if (!arguments.flag("force"))
            throw InputError(fmt::format("--schedule: {} exists; replace it with --force", path.string()));
    }
    check_writable(path);
}

/// The first free one of RUN-better.csv, RUN-better-2.csv and so on, in the current folder.
std::string name_for_better(const std::filesystem::path& run_file) {
    for (int number = 1;; ++number) {
        std::string name =
            fmt::format("{}-better{}.csv", run_file.stem().string(), number > 1 ? fmt::format("-{}", number) : "");
        std::error_code ignored;
        if (!std::filesystem::exists(std::filesystem::symlink_status(name, ignored))) return name;
    }
}

/// A schedule that cannot be written goes to stderr, so that it is not lost.
bool save_schedule(const Instance& instance, const Schedule& schedule, const std::string& path) {
    try {
        replace_file(path, schedule_file_content(instance, schedule, path));
        return true;
    } catch (const std::runtime_error& error) {
        print_error(fmt::format("{}; the schedule follows", error.what()));
        write_stderr(schedule_file_content(instance, schedule, "-"));
        return false;
    }
}

std::string proof_text(const Proof& proof) {
    const std::string_view name = objective_name(proof.objective);
    const bool is_better = proof.value.ticks < proof.run_value.ticks;
    std::string text = proof.stop == Stop::optimal ? fmt::format("{} {} is optimal\n", name, proof.value.text())
                                                   : score_line(name, proof.value, proof.value_bound);
    if (is_better)
        text += fmt::format("CP-SAT found a better schedule than the run's, which has {}\n", proof.run_value.text());
    if (proof.value_bound.ticks > proof.own_bound.ticks) {
        text += fmt::format("CP-SAT raised the lower bound from {}\n", proof.own_bound.text());
    } else if (!is_better) {
        text += proof.stop == Stop::optimal ? "the run meets Isleplan's own lower bound\n"
                                            : "CP-SAT found neither a better schedule nor a better bound\n";
    }
    text += fmt::format("stop: {}, after {:.2f} s\n", stop_name(proof.stop), proof.seconds);
    return proof.schedule_path.empty() ? text : text + fmt::format("schedule: {}\n", proof.schedule_path);
}

/// Times are written as text, since a double would round those of many digits. A path need not be UTF-8.
std::string proof_json(const Proof& proof) {
    return fmt::format(
        R"({{"objective":"{}","value":{},"value_bound":{},"optimal":{},"makespan":{},"run_value":{},)"
        R"("own_bound":{},"stop":"{}","seconds":{},"schedule":{}}})"
        "\n",
        objective_name(proof.objective), proof.value.text(), proof.value_bound.text(), proof.stop == Stop::optimal,
        proof.makespan.text(), proof.run_value.text(), proof.own_bound.text(), stop_name(proof.stop), proof.seconds,
        nlohmann::json(proof.schedule_path).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace));
}

ExitCode prove(const Arguments& arguments) {
    const auto started = std::chrono::steady_clock::now();
    const auto seconds = [&] {
        return std::chrono::duration<double>(std::chrono::steady_clock::now() - started).count();
    };
    const std::string& path = arguments.operands.front();
    const RunFile run = read_run_result(path);
    const std::optional<std::string> schedule_path = arguments.get<std::string>("schedule");
    if (schedule_path) check_schedule_path(arguments, *schedule_path);
    if (run.description.options.contains("change-cost"))
        throw InputError(fmt::format("{}: this run has a --change-cost, which the CP-SAT model does not know", path));
    const Instance& instance = run.instance;
    if (const auto broken = broken_rules(instance, run.best); !broken.empty())
        throw InputError(fmt::format("{}: its schedule breaks a rule: {}", path, broken.front()));

    const Objective objective = run.description.objective;
    const Time run_value = objective_value(instance, run.best, objective);
    const Time own_bound = score_lower_bound(instance, objective).value;
    Standing best{run.best, own_bound};
    catch_stop_signals();
    if (own_bound < run_value) {
        const double limit = arguments.get<double>("time-limit").value_or(usual_proof_seconds);
        const auto threads = static_cast<int>(arguments.get<std::int64_t>("threads").value_or(0));
        best = improved_by_cp_sat(instance, objective, best, threads,
                                  [&] { return stop_requested() || seconds() >= limit; });
    }

    const Score score = score_of(instance, best.schedule, objective);
    const Stop stop = score.value == best.bound ? Stop::optimal : stop_requested() ? Stop::signal : Stop::time;
    Proof proof{objective,
                instance.in_units(score.value),
                instance.in_units(best.bound),
                instance.in_units(score.makespan),
                instance.in_units(run_value),
                instance.in_units(own_bound),
                stop,
                seconds(),
                schedule_path.value_or(score.value < run_value ? name_for_better(path) : "")};
    const bool is_saved = proof.schedule_path.empty() || save_schedule(instance, best.schedule, proof.schedule_path);
    if (!is_saved) proof.schedule_path.clear();
    print_result(arguments.flag("json") ? proof_json(proof) : proof_text(proof));
    return !is_saved ? exit_failure : stop == Stop::signal ? exit_interrupted : exit_done;
}

OptionSpec reworded(std::string_view name, std::string_view help) {
    OptionSpec spec = *find_option(name);
    spec.kind = OptionKind::execution;
    spec.help = help;
    return spec;
}

}  // namespace

Command prove_command() {
    return {.name = "prove",
            .summary = "Have CP-SAT prove a run's schedule optimal, or find a better bound or schedule",
            .operands = {"RUN.h5"},
            .options = {reworded("time-limit", "give up after this much wall time: seconds, 10m or 2h; 60 by default"),
                        reworded("threads", "for CP-SAT; by default one for each core"),
                        reworded("schedule", "write the best schedule there; else a better one goes to RUN-better.csv"),
                        *find_option("force"), *find_option("json")},
            .example = "isleplan prove run.h5 --time-limit 10m",
            .run = prove};
}

}  // namespace isleplan::cli
