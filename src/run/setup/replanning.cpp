#include "run/setup/replanning.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "formats/schedules/actuals_table.hpp"
#include "model/calendars/dates.hpp"
#include "model/limits.hpp"
#include "model/replanning/comparison.hpp"
#include "model/replanning/facts.hpp"
#include "model/text/number_text.hpp"
#include "model/timetable.hpp"
#include "run/input/plan_files.hpp"

namespace isleplan {
namespace {

std::optional<std::vector<Actual>> actuals_of(const ResolvedOptions& resolved) {
    const auto file = resolved.files.find("actuals");
    if (file == resolved.files.end()) return std::nullopt;
    const Reading reading;
    tables::Context context(reading, file->first);
    return tables::read_actuals_table(file->second, nullptr, context);
}

std::string facts_note(const Instance& instance) {
    const Timetable facts(instance);
    const std::vector<OperationId> begun = facts.schedule().by_start();
    const auto goes_on = [&](OperationId id) { return facts.schedule().bookings[id].end > instance.now; };
    return fmt::format("now is {}, with {} begun, {} of them ending later, and {} set up for or fixed",
                       moment_text(instance, instance.now), counted(std::ssize(begun), "operation"),
                       std::ranges::count_if(begun, goes_on), instance.fixed.size() - begun.size());
}

/// Work that is past, and is no fact, is easily planned twice by mistake.
std::string past_work_note(const Instance& instance, const OldPlan& plan) {
    const auto count = std::ranges::count_if(plan.operations, [&](OperationId id) {
        return id != none && instance.fixed_of(id) == nullptr &&
               is_before(start_of(plan.row_of(id)), instance.in_units(instance.now));
    });
    if (count == 0) return {};
    return fmt::format("the old plan has {} before now that did not begin, by what is known",
                       counted(count, "operation"));
}

}  // namespace

Replanned with_facts(const Instance& given, const ResolvedOptions& resolved) {
    const Options& options = resolved.options;
    if (!options.has("now") && !options.has("actuals")) return {};
    const std::optional<OldPlan> plan = old_plan_of(given, resolved);
    Advanced advanced =
        advanced_to(given, now_of(given, options), plan ? *plan : match_old_plan(given, {}), actuals_of(resolved),
                    options.text(options.has("actuals") ? "actuals" : "start-from").value_or("--now"));
    return {std::make_shared<const Instance>(std::move(advanced.instance)), std::move(advanced.warnings)};
}

std::optional<OldPlan> old_plan_of(const Instance& instance, const ResolvedOptions& resolved) {
    const auto file = resolved.files.find("start-from");
    if (file == resolved.files.end()) return std::nullopt;
    return match_old_plan(instance, tables::parse_old_plan(file->second, file->first));
}

ChangeCost change_cost_of(const Instance& instance, const OldPlan& plan, const Options& options) {
    const double cost = options.real("change-cost").value_or(0);
    if (cost == 0) return {};
    // The product may lie just above the ticks that were meant, as 0.07 * 100 does.
    const double ticks = std::ceil(cost * static_cast<double>(ticks_per_unit(instance.decimals)) * (1 - 1e-15));
    const Time most = limits::change_costs / instance.operation_count();
    return {static_cast<Time>(std::min(ticks, static_cast<double>(most))), plan.places};
}

std::vector<std::string> replanning_notes(const Instance& instance, const ResolvedOptions& resolved) {
    std::vector<std::string> notes;
    const bool has_facts = resolved.options.has("now") || resolved.options.has("actuals");
    if (has_facts) notes.push_back(facts_note(instance));
    const std::optional<OldPlan> plan = old_plan_of(instance, resolved);
    if (!plan) return notes;
    const std::string source = resolved.options.text("start-from").value();
    if (const std::string differences = shop_differences(instance, *plan); !differences.empty()) {
        notes.push_back(fmt::format("since {}: {}", source, differences));
    } else if (const auto broken = broken_rules(instance, plan->rows); !broken.empty() && !has_facts) {
        notes.push_back(fmt::format("{} is mended, since it breaks {}, such as: {}", source,
                                    counted(std::ssize(broken), "rule"), broken.front()));
    }
    if (std::string past = past_work_note(instance, *plan); !past.empty()) notes.push_back(std::move(past));
    return notes;
}

}  // namespace isleplan
