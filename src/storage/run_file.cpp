#include "storage/run_file.hpp"
#include "model/features.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "isleplan/formats/instance_file.hpp"
#include "isleplan/model/errors.hpp"
#include "model/text/faults.hpp"
#include "search/imitate.hpp"
#include "storage/columns.hpp"
#include "storage/output_file.hpp"
#include "storage/seal.hpp"
#include "storage/state_check.hpp"
#include "storage/state_layout.hpp"

namespace isleplan {
namespace {

namespace fs = std::filesystem;
using hdf5::Group;
using Condition = RunInspection::Condition;

constexpr const char* format_name = "isleplan-run";

class Refusal : public InputError {
public:
    Refusal(const fs::path& path, Condition found, const std::string& fault)
        : InputError(fmt::format("{}: {}", path.string(), fault)), condition(found) {}

    Condition condition;
};

void refuse_if(const fs::path& path, const std::string& fault) {
    if (!fault.empty()) throw Refusal(path, Condition::damaged, "is corrupted: " + fault);
}

void booking_columns(const Instance& instance, auto column) {
    if (!instance.workers.empty()) column("worker", &Booking::worker);
    column("order", &Booking::order);
    column("machine", &Booking::machine);
    column.times("setup", &Booking::setup);
    column.times("start", &Booking::start);
    column.times("end", &Booking::end);
}

void rank_time_columns(auto column) {
    column("search_seconds", &RankTime::search);
    column("wait_seconds", &RankTime::waiting);
    column("write_seconds", &RankTime::writing);
}

void provenance_attributes(auto& provenance, auto attribute) {
    attribute("version", provenance.version);
    attribute("commit", provenance.commit);
    attribute("vector_target", provenance.vector_target);
    attribute("hosts", provenance.hosts);
    attribute("slurm_job", provenance.slurm_job);
    attribute("instance_path", provenance.instance_path);
    attribute("ranks", provenance.ranks);
    attribute("threads", provenance.threads);
}

/// A run is written in the oldest format whose release knew all of its features and options.
Encoding encoding_for(const RunDescription& description, const Instance& instance) {
    using enum Feature;
    constexpr Features of_format_1{machines, routes,    free_routes, alternatives, plant_choice,
                                   setups,   transport, overlap,     releases,     busy_machines};
    constexpr Features of_format_2 =
        of_format_1.with({choices, initial_families, due_dates, decimal_times, weighted_sum});
    constexpr Features of_format_3 = of_format_2.with(
        {overdue, own_setups, waits, calendars, unbroken, facts, fixed_starts, now, clock, workers, needs});
    const Features features = features_of(instance, description.objective);
    require_support(features, of_format_3, "the run file");
    const auto is_given = [&](const char* name) { return description.options.contains(name); };
    if (std::ranges::any_of(std::array{"now", "actuals", "change-cost"}, is_given)) return {3, instance.decimals};
    return {features.are_within(of_format_1) ? 1 : features.are_within(of_format_2) ? 2 : 3, instance.decimals};
}

Encoding read_encoding(const Group& root) {
    const auto version = static_cast<int>(root.attribute<std::int64_t>("format_version"));
    if (version < 2) return {};
    return {version, static_cast<int>(root.attribute<std::int64_t>("decimals"))};
}

void write_description(const Group& root, const RunDescription& description, Encoding encoding) {
    root.add_attribute("format", format_name);
    root.add_attribute("format_version", encoding.format_version);
    if (encoding.is_extended()) {
        root.add_attribute("objective", std::string(objective_name(description.objective)));
        root.add_attribute("decimals", encoding.decimals);
    }
    root.add_attribute("search_version", description.search_version);
    root.add_attribute("first_search_version", description.first_search_version);
    root.add_text("instance", description.instance_json);
    const Group config = root.add_group("config");
    for (const auto& [name, value] : description.options) config.add_attribute(name, value);
    for (const auto& [name, text] : description.files) config.add_text(name, text);
}

/// A schedule that beats the best individual is the one that the run started from, and only has an order.
std::vector<Priority> priorities_of(const Schedule& best, Score score, const Individual& individual) {
    if (score >= individual.score) return individual.priority;
    std::vector<Priority> priority(best.bookings.size());
    imitate(priority, best);
    return priority;
}

void write_scores(const Group& group, Score score, Score lower_bound, Encoding encoding) {
    encoding.add_time(group, "makespan", score.makespan);
    encoding.add_time(group, "lower_bound", lower_bound.makespan);
    if (!encoding.is_extended()) return;
    encoding.add_time(group, "value", score.value);
    encoding.add_time(group, "value_bound", lower_bound.value);
}

void write_schedule(const Group& group, const Instance& instance, const Schedule& schedule, Encoding encoding) {
    booking_columns(instance, ColumnWriter(group, schedule.bookings, encoding));
    if (encoding.is_extended()) group.add_array("branch", branches_taken(instance, schedule));
}

void write_provenance(const Group& group, const Provenance& provenance, const std::vector<RankTime>& rank_times) {
    provenance_attributes(provenance, [&](const char* name, const auto& value) { group.add_attribute(name, value); });
    rank_time_columns(ColumnWriter(group, rank_times));
}

/// Reads only the search versions and the options, which say whose versions they are.
RunDescription read_search_versions(const Group& root) {
    RunDescription description;
    description.search_version = root.attribute<std::int64_t>("search_version");
    description.first_search_version = root.attributes().contains("first_search_version")
                                           ? root.attribute<std::int64_t>("first_search_version")
                                           : description.search_version;
    description.options = root.group("config").attributes();
    return description;
}

Objective read_objective(const Group& root) {
    const auto name = root.attribute<std::string>("objective");
    if (const std::optional<Objective> objective = objective_named(name)) return *objective;
    throw hdf5::Error("/@objective is " + in_quotes(name));
}

RunDescription read_description(const Group& root, Encoding encoding) {
    RunDescription description = read_search_versions(root);
    description.instance_json = root.text("instance");
    const Group config = root.group("config");
    for (const std::string& name : config.members()) description.files[name] = config.text(name);
    const auto bound = [&](const char* name) { return root.group("best").attribute<Time>(encoding.exact_name(name)); };
    description.lower_bound = {bound(encoding.is_extended() ? "value_bound" : "lower_bound"), bound("lower_bound")};
    if (encoding.is_extended()) description.objective = read_objective(root);
    const Group provenance = root.group("provenance");
    provenance_attributes(description.provenance, [&]<typename Value>(const char* name, Value& value) {
        value = provenance.attribute<Value>(name);
    });
    return description;
}

void refuse_if_newer(const fs::path& path, const Group& root) {
    const auto version = root.attribute<std::int64_t>("format_version");
    if (version <= run_format_version) return;
    throw Refusal(path, Condition::newer,
                  fmt::format("is from a newer Isleplan: it has format version {}, and this one reads up to {}",
                              version, run_format_version));
}

/// A later format may be sealed otherwise, and must not pass for a damaged file. Its version is safe to ask for, since
/// HDF5 has checksums of its own on the way to a numeric attribute, from superblock version 2 on.
void refuse_broken_seal(const fs::path& path, SealedFile& file) {
    constexpr std::string_view checked_superblock = "\x89HDF\r\n\x1a\n\x02";
    try {
        if (file.bytes.size() > seal_size &&
            std::string_view(file.bytes).substr(seal_size).starts_with(checked_superblock)) {
            hdf5::open_file(file.bytes, [&](const Group& root) { refuse_if_newer(path, root); });
        }
    } catch (const hdf5::Error&) {
        // The seal has the better message.
    }
    throw Refusal(path, Condition::damaged, file.damage);
}

void open_run_file(const fs::path& path, const hdf5::Visitor& read) try {
    SealedFile file = read_sealed(path);
    if (!file.damage.empty()) refuse_broken_seal(path, file);
    hdf5::open_file(file.bytes, [&](const Group& root) {
        refuse_if_newer(path, root);
        read(root);
    });
} catch (const hdf5::Error& error) {
    refuse_if(path, error.what());
}

Algorithm stored_algorithm(const RunDescription& description) {
    const auto option = description.options.find("algorithm");
    const auto* name = option == description.options.end() ? nullptr : std::get_if<std::string>(&option->second);
    return name == nullptr ? Algorithm::memetic : algorithm_named(*name);
}

}  // namespace

std::optional<VersionMismatch> version_mismatch(const RunDescription& description) {
    const int own = search_version(stored_algorithm(description));
    for (const std::int64_t version : {description.first_search_version, description.search_version}) {
        if (version != own) return VersionMismatch{version, own};
    }
    return std::nullopt;
}

std::string run_file_bytes(const RunDescription& description, const Instance& instance, const RunState& state,
                           const Schedule& best, const StoredChanges& changes) {
    const Encoding encoding = encoding_for(description, instance);
    const Score score = score_of(instance, best, description.objective);
    const Score total(score.value + changes.cost, score.makespan);
    std::string bytes = hdf5::build_file(seal_size, [&](const Group& root) {
        write_description(root, description, encoding);
        const Group of_best = root.add_group("best");
        write_scores(of_best, score, description.lower_bound, encoding);
        of_best.add_array("priority", priorities_of(best, total, state.best));
        write_schedule(of_best, instance, best, encoding);
        if (!changes.json.empty()) of_best.add_text("changes", changes.json);
        write_state(root, state, total, encoding);
        write_provenance(root.add_group("provenance"), description.provenance, state.rank_times);
    });
    seal(bytes);
    return bytes;
}

void write_run_file(const fs::path& path, const RunDescription& description, const Instance& instance,
                    const RunState& state, const Schedule& best, const StoredChanges& changes) try {
    replace_file(path, run_file_bytes(description, instance, state, best, changes));
} catch (const hdf5::Error& error) {
    throw std::runtime_error(fmt::format("{}: cannot be written: in memory, {}", path.string(), error.what()));
}

namespace {

RunFile read_unchecked(const fs::path& path) {
    RunFile run;
    open_run_file(path, [&](const Group& root) {
        const Encoding encoding = read_encoding(root);
        run.description = read_description(root, encoding);
        run.instance = parse_instance(run.description.instance_json, path.string() + ": /instance", "json").instance;
        run.state = read_state(root, encoding);
        booking_columns(run.instance, ColumnReader(root.group("best"), run.best.bookings, encoding,
                                                   {run.instance.operations.size()}));
        rank_time_columns(ColumnReader(root.group("provenance"), run.state.rank_times));
    });
    for (OperationId id = 0; Booking & booking : run.best.bookings) {
        const Time wait = run.instance.operations[id++].wait;
        if (!booking.is_skipped()) booking.wait = wait;
    }
    return run;
}

}  // namespace

RunFile read_run_file(const fs::path& path) {
    RunFile run = read_unchecked(path);
    refuse_if(path, fault_in_state(run.state, run.instance));
    return run;
}

RunFile read_run_result(const fs::path& path) {
    RunFile run = read_unchecked(path);
    run.state = {};
    return run;
}

void check_resumable(const fs::path& path, const RunState& state, const Instance& instance,
                     const SearchSettings& search, const EvolutionSettings& evolution) {
    refuse_if(path, fault_in_state(state, instance, search, evolution));
}

RunInspection inspect_run_file(const fs::path& path) {
    RunInspection inspection;
    try {
        open_run_file(path, [&](const Group& root) {
            inspection.version_mismatch = version_mismatch(read_search_versions(root));
            inspection.stop = read_stop(root);
            const Encoding encoding = read_encoding(root);
            inspection.value =
                root.group("best").attribute<Time>(encoding.exact_name(encoding.is_extended() ? "value" : "makespan"));
        });
        inspection.condition = Condition::whole;
    } catch (const Refusal& refusal) {
        inspection = {.condition = refusal.condition, .fault = refusal.what()};
    } catch (const InputError& error) {
        std::error_code ignored;
        const bool absent = fs::status(path, ignored).type() == fs::file_type::not_found;
        inspection = {.condition = absent ? Condition::absent : Condition::unreadable, .fault = error.what()};
    }
    return inspection;
}

}  // namespace isleplan
