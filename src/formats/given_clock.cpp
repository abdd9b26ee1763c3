#include "formats/given_clock.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "formats/cells/shifts.hpp"
#include "formats/text/times.hpp"
#include "model/building/building.hpp"
#include "model/calendars/dates.hpp"
#include "model/limits.hpp"
#include "model/times/ticks.hpp"

namespace isleplan {
namespace {

/// A table has a unit of its own, and has used `--time-unit` for its bare numbers.
void give_clock(Instance& instance, const Reading& reading, bool is_table, Faults& faults) {
    if (!instance.clock && reading.start) {
        if (!reading.time_unit)
            faults.fail("", "--start needs the unit of the times; name it, as in --time-unit minutes");
        instance.clock = Clock{*reading.start, *reading.time_unit};
    }
    if (!instance.clock) return;
    const Clock& clock = *instance.clock;
    if (reading.start.value_or(clock.start) != clock.start)
        faults.fail("", fmt::format("its clock starts at {}; leave --start out", clock.date({})));
    if (!is_table && reading.time_unit.value_or(clock.unit) != clock.unit)
        faults.fail("", fmt::format("its clock counts {}; leave --time-unit out",
                                    time_unit_names.at(static_cast<std::size_t>(clock.unit))));
}

/// Returns the notes on alternatives that fit no shift.
std::vector<std::string> give_shifts(Instance& instance, const std::string& shifts, Faults& faults) {
    if (!instance.clock) faults.fail("", "--shifts needs the day on which the plan begins, as in --start 2027-01-04");
    const Clock clock = *instance.clock;
    std::vector<Span> spans = tables::weekly_spans(shifts, clock);
    int decimals = instance.decimals;
    for (const Span span : spans)
        decimals = std::max({decimals, from_millionths(span.from)->decimals, from_millionths(span.until)->decimals});
    if (!fits_in_ticks(instance, decimals, limits::horizon))
        faults.fail("", "--shifts needs more decimal places than its long times allow");
    set_decimals(instance, decimals);
    const Time finer = ticks_per_unit(most_decimals - decimals);
    for (Span& span : spans) span = {span.from / finer, span.until / finer};
    std::ranges::sort(spans);
    const Calendar calendar{.hours = {.period = clock.week(decimals), .open = spans}};
    if (std::ranges::count(instance.calendars, calendar) == 0) instance.calendars.push_back(calendar);
    return finish_building(instance, faults);
}

}  // namespace

void apply_start_and_shifts(LoadedInstance& loaded, const Reading& reading, const std::string& source) {
    Faults faults(source);
    give_clock(loaded.instance, reading, !loaded.columns.empty(), faults);
    if (reading.shifts.empty()) return;
    std::ranges::move(give_shifts(loaded.instance, reading.shifts, faults), std::back_inserter(loaded.notes));
    const auto is_for_all = [](const Calendar& one) {
        return one.hours.period && !one.machines && one.workers.empty();
    };
    if (std::ranges::count_if(loaded.instance.calendars, is_for_all) > 1)
        loaded.warnings.push_back(source + ": its own shifts hold too, so --shifts can only shorten them");
}

}  // namespace isleplan
