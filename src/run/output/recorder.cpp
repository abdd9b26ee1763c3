#include "run/output/recorder.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cstdlib>
#include <fstream>
#include <iterator>

#include "isleplan/formats/instance_file.hpp"
#include "isleplan/formats/schedule_csv.hpp"
#include "isleplan/run/version.hpp"
#include "run/options/option_specs.hpp"
#include "run/output/schedule_file.hpp"
#include "run/setup/settings.hpp"
#include "search/search.hpp"
#include "storage/output_file.hpp"

namespace isleplan {
namespace {

StoredValue stored(const OptionValue& value) {
    if (const auto* whole = std::get_if<std::int64_t>(&value)) return *whole;
    if (const auto* real = std::get_if<double>(&value)) return *real;
    return to_text(value);
}

}  // namespace

Recorder::Recorder(const Instance& instance, const Start& start, Score lower_bound, Provenance provenance,
                   bool gives_record)
    : instance_(&instance), run_path_(start.execution.text("out")), schedule_path_(start.execution.text("schedule")) {
    if (!run_path_ && !gives_record) return;
    description_.instance_json = instance_to_json(instance);
    for (const auto& [name, value] : start.resolved.options.values()) description_.options[name] = stored(value);
    description_.files = start.resolved.files;
    description_.objective = objective_of(start.resolved.options);
    description_.lower_bound = lower_bound;
    description_.search_version = search_version(algorithm_of(start.resolved.options));
    description_.first_search_version = start.other_search_version.value_or(description_.search_version);
    description_.provenance = std::move(provenance);
}

std::optional<std::string> Recorder::set_aside_foreign_schedule(const std::optional<Schedule>& own) const {
    if (!schedule_path_ || !std::filesystem::is_regular_file(*schedule_path_) || is_own_stream(*schedule_path_))
        return std::nullopt;
    if (own) {
        // Earlier releases wrote plain CSV, whatever the names and the ending.
        for (const std::string& table :
             {schedule_file_content(*instance_, *own, *schedule_path_), schedule_to_csv(*instance_, *own)}) {
            std::ifstream file(*schedule_path_, std::ios::binary);
            if (std::equal(table.begin(), table.end(), std::istreambuf_iterator<char>(file), {})) return std::nullopt;
        }
    }
    return fmt::format("{} is not this run's schedule, so it is set aside as {}", *schedule_path_,
                       set_aside(*schedule_path_, "old").string());
}

void Recorder::save_run(const RunState& state, const Schedule& best, const StoredChanges& changes) const {
    if (run_path_) write_run_file(*run_path_, description_, *instance_, state, best, changes);
}

Saved Recorder::save_all(const RunState& state, const Schedule& best, const StoredChanges& changes) const {
    std::vector<std::string> failures;
    const auto attempt = [&](const auto& write) {
        try {
            write();
        } catch (const std::exception& error) {
            failures.emplace_back(error.what());
        }
    };
    attempt([&] { save_run(state, best, changes); });
    const std::string written = failures.empty() ? run_path_.value_or("") : "";
    if (schedule_path_)
        attempt([&] { replace_file(*schedule_path_, schedule_file_content(*instance_, best, *schedule_path_)); });
    return {.run_path = written, .failures = fmt::format("{}", fmt::join(failures, "\n"))};
}

std::string Recorder::record(RunState state, const Schedule& best, const StoredChanges& changes) const {
    std::ranges::fill(state.islands, Island{});
    state.in_flight.clear();
    return run_file_bytes(description_, *instance_, state, best, changes);
}

Provenance provenance_of(const Placement& placement, int ranks, std::string instance_path) {
    const char* job = std::getenv("SLURM_JOB_ID");
    return {.version = std::string(version()),
            .commit = std::string(commit()),
            .vector_target = vector_target(),
            .hosts = fmt::format("{}", fmt::join(placement.hosts, ",")),
            .slurm_job = job == nullptr ? "" : job,
            .instance_path = std::move(instance_path),
            .ranks = ranks,
            .threads = placement.threads};
}

}  // namespace isleplan
