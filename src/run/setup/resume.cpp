#include "run/setup/resume.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "model/text/faults.hpp"
#include "model/text/number_text.hpp"
#include "run/options/option_specs.hpp"
#include "run/setup/replanning.hpp"
#include "run/setup/settings.hpp"
#include "storage/file_status.hpp"

namespace isleplan {
namespace {

template <typename Named>
std::optional<std::string> first_difference(std::string_view kind, const std::vector<Named>& now,
                                            const std::vector<Named>& before) {
    if (now.size() != before.size())
        return fmt::format("it has {}, the run had {}", counted(std::ssize(now), kind), before.size());
    const auto differing = std::ranges::mismatch(now, before).in1;
    if (differing == now.end()) return std::nullopt;
    return fmt::format("{} {} differs", kind, in_quotes(differing->name));
}

/// The name and the note do not count: a file may be renamed.
std::optional<std::string> instance_difference(const Instance& now, const Instance& before) {
    // A new member of Instance stops this binding from compiling, so that it cannot go uncompared.
    const auto& [name, note, plants, machines, parts, operations, plant_transport, families, setup_times, setup_mode,
                 choices, decimals, calendars, unbroken_setups, fixed, present, clock, workers] = now;
    if (decimals != before.decimals) return "its times have other decimal places";
    if (auto found = first_difference("part", parts, before.parts)) return found;
    if (auto found = first_difference("worker", workers, before.workers)) return found;
    if (auto found = first_difference("machine", machines, before.machines)) return found;
    if (auto found = first_difference("operation", operations, before.operations)) return found;
    if (auto found = first_difference("plant", plants, before.plants)) return found;
    if (choices != before.choices) return "the choices differ";
    if (clock != before.clock) return "the clock differs";
    if (calendars != before.calendars) return "the calendars differ";
    if (present != before.now) return "now differs";
    if (fixed != before.fixed) return "the fixed operations differ";
    if (plant_transport != before.plant_transport) return "plant_transport differs";
    if (families != before.families || setup_times != before.setup_times || setup_mode != before.setup_mode ||
        unbroken_setups != before.unbroken_setups) {
        return "the setup differs";
    }
    return std::nullopt;
}

/// Facts that do not fit show that the instance is another, and the comparison says how.
Instance with_earlier_facts(const Instance& instance, const EarlierRun& earlier) try {
    return with_facts(instance, earlier.resolved).instead_of(instance);
} catch (const InputError&) {
    return instance;
}

/// Lays the search options `given` over the earlier ones. A file that is named as before may have gone, since the run
/// file has its content.
ResolvedOptions wanted_options(const Instance& instance, Options given, const ResolvedOptions& earlier) {
    ResolvedOptions wanted = earlier;
    for (const auto& [name, text] : earlier.files) {
        const auto path = named_file(given, name);
        const bool named_as_before = path && path == named_file(earlier.options, name);
        if (named_as_before && type_at(*path) == std::filesystem::file_type::not_found) given.erase(name);
        if (given.has(name)) wanted.files.erase(name);
    }
    wanted.options = of_kind(given, OptionKind::search).over(earlier.options);
    if (const auto now = wanted.options.text("now")) given.set("now", *now);
    const auto islands = static_cast<int>(wanted.options.integer("islands").value());
    wanted.files.merge(read_named_files(instance, given, islands));
    return wanted;
}

void name_differences(const Options& given, const ResolvedOptions& wanted, const EarlierRun& earlier, Faults& faults) {
    auto now = effective_options(wanted);
    auto before = effective_options(earlier.resolved);
    for (const auto& [name, value] : given.values()) {
        const auto stored = earlier.resolved.options.values().find(name);
        const bool was_set = stored != earlier.resolved.options.values().end();
        const bool same_words = was_set && stored->second == value;
        if (now[name] == before[name] || (same_words && !wanted.files.contains(name))) continue;
        const std::string_view unset = name == "objective" ? objective_name(Objective::makespan) : "none";
        faults.add(place_of(given, name),
                   same_words ? fmt::format("{} has changed since {} was started", to_text(value), earlier.path)
                              : fmt::format("found {}, but {} was started with {}", to_text(value), earlier.path,
                                            was_set ? to_text(stored->second) : std::string(unset)));
    }
}

Options continued_budgets(const Options& given, const EarlierRun& earlier) {
    Options kept = of_kind(earlier.resolved.options, OptionKind::budget);
    const OptionSpec* spent = find_option(earlier.stop == Stop::time ? "time-limit" : stop_name(earlier.stop));
    if (spent != nullptr && has_budget(given)) kept.erase(spent->name);
    return of_kind(given, OptionKind::budget).over(kept);
}

}  // namespace

ResolvedOptions continued_options(const Instance& instance, const Options& given, const EarlierRun& earlier) {
    Faults faults;
    if (const auto difference = instance_difference(with_earlier_facts(instance, earlier), earlier.instance)) {
        faults.fail(earlier.path, "cannot resume with another instance: " + *difference +
                                      "; to go on with the run's own, give the run file as the instance");
    }
    const Options search = of_kind(given, OptionKind::search);
    name_differences(search,
                     wanted_options(instance, search.over(of_kind(given, OptionKind::execution)), earlier.resolved),
                     earlier, faults);
    if (!faults.empty()) {
        faults.fail(earlier.path, "cannot resume with another search; leave those options out, or name another --out");
    }
    ResolvedOptions resolved{
        .options = of_kind(earlier.resolved.options, OptionKind::search).over(continued_budgets(given, earlier)),
        .files = earlier.resolved.files};
    check_that_it_ends(resolved);
    return resolved;
}

}  // namespace isleplan
