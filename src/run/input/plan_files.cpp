#include "run/input/plan_files.hpp"

#include <fmt/format.h>

#include "formats/cells/written_date.hpp"
#include "formats/schedules/actuals_table.hpp"
#include "formats/text/times.hpp"
#include "isleplan/formats/schedule_csv.hpp"
#include "model/calendars/dates.hpp"
#include "model/limits.hpp"
#include "model/text/utf8.hpp"
#include "run/input/input_files.hpp"
#include "run/options/option_specs.hpp"
#include "run/options/reading_options.hpp"

namespace isleplan {
namespace {

Decimal moment_named(const Instance& instance, const Options& options) {
    const std::string text = options.text("now").value();
    const auto refuse = [&](std::string_view why) {
        return InputError(fmt::format("{}: found {}, {}", place_of(options, "now"), in_quotes(text), why));
    };
    if (const WrittenTime number(text); number.ok()) return number.value;
    const std::optional<std::int64_t> seconds =
        utf8_prefix(text) < text.size() ? std::nullopt : tables::seconds_of_date(text, reading_of(options).date_order);
    if (!seconds) throw refuse(R"(expected a time from 0, or a date such as "2027-01-06 08:00")");
    if (!instance.clock) throw refuse("but the instance has no clock; give a number, or --start and --time-unit");
    const Clock clock{*seconds, instance.clock->unit};
    const Time millionths = instance.clock->moment(clock.date({}), most_decimals);
    if (millionths < 0) throw refuse("which is before the clock's start, " + moment_text(instance, 0));
    if (const std::optional<Decimal> moment = from_millionths(millionths)) return *moment;
    throw refuse("which is past the limit of 2^53");
}

/// A valid plan that is only to be improved is written as earlier releases wrote it, so that their runs and studies go
/// on.
std::string read_old_plan(const Instance& instance, const Options& given) {
    const auto [source, loaded] = read_start_option(instance, given);
    if (!given.has("now") && !given.has("actuals") && broken_rules(instance, loaded.rows).empty())
        return schedule_to_csv(instance, schedule_from_rows(instance, loaded.rows));
    const OldPlan plan = match_old_plan(instance, loaded.rows);
    check_old_plan(instance, plan, loaded.is_checked ? Decimal{limits::horizon} : now_of(instance, given), source);
    return tables::old_plan_to_csv(plan.rows);
}

std::string read_actuals(const Instance& instance, const Options& given) {
    if (!given.has("now") && instance.now == 0)
        throw InputError(place_of(given, "actuals") + ": needs --now, the moment up to which it tells what happened");
    const auto [source, actuals] = read_actuals_option(instance, given);
    check_actuals(instance, actuals, now_of(instance, given), source);
    return tables::actuals_to_csv(actuals);
}

}  // namespace

Decimal now_of(const Instance& instance, const Options& options) {
    const Decimal own = instance.in_units(instance.now);
    const Decimal now = options.has("now") ? moment_named(instance, options) : own;
    if (!is_before(now, own)) return now;
    throw InputError(fmt::format("{}: found {}, which is before the instance's own now, {}", place_of(options, "now"),
                                 moment_text(instance, now), moment_text(instance, own)));
}

std::map<std::string, std::string> read_plan_files(const Instance& instance, const Options& given) {
    std::map<std::string, std::string> files;
    if (given.has("start-from")) files["start-from"] = read_old_plan(instance, given);
    if (given.has("actuals")) files["actuals"] = read_actuals(instance, given);
    return files;
}

}  // namespace isleplan
