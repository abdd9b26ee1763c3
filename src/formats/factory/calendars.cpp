#include "formats/factory/calendars.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "formats/cells/shifts.hpp"
#include "formats/text/times.hpp"

namespace isleplan::tables {
namespace {

void set_period(OpeningHours& hours, Time period, const Sheet& sheet, const Row& row) {
    if (hours.period.value_or(period) != period)
        sheet.context().faults.add(sheet.where(row), "the calendar has another period in an earlier row; expected one");
    hours.period = period;
}

bool is_time_of_day(std::string_view text) { return text.find(':') != std::string_view::npos && !split_date(text); }

/// Whether a row's state says that its span is open, if it says either.
std::optional<bool> is_open_state(std::string_view text) {
    static const Terms open("open|also open|overtime|offen|Überstunden|근무|잔업|특근|加班|工作");
    static const Terms closed(
        "closed|holiday|maintenance|breakdown|leave|geschlossen|Feiertag|Wartung|Urlaub|휴무|휴일|정비|休息|假日|维修");
    if (open.has(key_of(text))) return true;
    return closed.has(key_of(text)) ? std::optional(false) : std::nullopt;
}

void join_calendar(CalendarSpec& calendar, Field kind, const std::string& name) {
    std::optional<std::vector<std::string>>& members = kind == Field::machine ? calendar.machines : calendar.workers;
    if (!members) members.emplace();
    if (members->empty() || members->back() != name) members->push_back(name);
}

bool is_for_all_machines(const CalendarSpec& calendar) {
    return calendar.hours.period && !calendar.machines && !calendar.workers;
}

/// Whoever gives a machine two sets of shifts may mean it to work in both.
void doubt_double_shifts(const std::vector<CalendarSpec>& calendars, Context& context) {
    const std::ptrdiff_t common = std::ranges::count_if(calendars, is_for_all_machines);
    const auto warn = [&](const std::string& who) {
        context.warn("calendars", who +
                                      " has several calendars with shifts, and works only when all are open; to add "
                                      "shifts up, give their rows the same calendar, machines and workers");
    };
    if (common > 1) return warn("each machine");
    std::set<std::string_view> seen;
    for (const CalendarSpec& calendar : calendars) {
        if (!calendar.hours.period || !calendar.machines) continue;
        for (const std::string& machine : *calendar.machines) {
            if (common > 0 || !seen.insert(machine).second) return warn("machine " + in_quotes(machine));
        }
    }
}

}  // namespace

Form shifts_form() {
    using enum Field;
    static const std::vector<Column> columns{
        {calendar}, {machine, {}, false, machines}, {machines}, {worker}, {shifts}, {days}, {from}, {until}, {state},
        {period}};
    return columns;
}

std::pair<std::size_t, bool> Calendars::find_or_add(std::array<std::string, 3> key) {
    const auto [known, is_new] = place_of_.try_emplace(std::move(key), calendars_.size());
    if (is_new) calendars_.emplace_back();
    return {known->second, is_new};
}

void Calendars::add_shifts(const Sheet& sheet) {
    for (const Row* row : sheet.rows()) {
        const auto text = [&](Field field) { return std::string(sheet.text(*row, field)); };
        CalendarSpec& calendar =
            calendars_[find_or_add({text(Field::calendar), text(Field::machine), text(Field::worker)}).first];
        if (sheet.is_filled(*row, Field::machine)) calendar.machines = sheet.names(*row, Field::machine);
        if (sheet.is_filled(*row, Field::worker)) calendar.workers = sheet.names(*row, Field::worker);
        add_row(calendar.hours, sheet, *row);
    }
}

void Calendars::add_row(OpeningHours& hours, const Sheet& sheet, const Row& row) const {
    const auto text = [&](Field field) { return sheet.text(row, field); };
    const std::string_view days = text(sheet.has(Field::days) ? Field::days : Field::shifts);
    if (sheet.is_filled(row, Field::period)) {
        set_period(hours, packed(timescale_.length(sheet, row, sheet.place(Field::period))), sheet, row);
        if (sheet.is_filled(row, Field::from) || sheet.is_filled(row, Field::until)) add_span(hours, sheet, row);
    } else if (is_time_of_day(text(Field::from))) {
        add_weekly(hours, sheet, row, fmt::format("{} {}-{}", days, text(Field::from), text(Field::until)));
    } else if (sheet.is_filled(row, Field::from) || sheet.is_filled(row, Field::until)) {
        add_span(hours, sheet, row);
    } else if (sheet.is_filled(row, Field::shifts) || sheet.is_filled(row, Field::days)) {
        add_weekly(hours, sheet, row, fmt::format("{} {}", text(Field::days), text(Field::shifts)));
    } else {
        sheet.context().faults.add(sheet.where(row), "expected shifts, or from and until");
    }
}

void Calendars::add_weekly(OpeningHours& hours, const Sheet& sheet, const Row& row, const std::string& text) const {
    const std::optional<Clock>& clock = timescale_.clock();
    if (!clock)
        sheet.context().faults.fail(sheet.where(row),
                                    "shifts need the day on which the plan begins, as in --start 2027-01-04");
    const auto in_unit = [](Time millionths) { return packed(from_millionths(millionths).value_or(Decimal{})); };
    set_period(hours, packed({clock->week(), 0}), sheet, row);
    try {
        if (is_open_state(sheet.text(row, Field::state)) == false)
            throw InputError("hours that repeat are those that are open; list only these");
        for (const Span span : weekly_spans(text, *clock))
            hours.open.push_back({in_unit(span.from), in_unit(span.until)});
    } catch (const InputError& error) {
        sheet.context().faults.add(sheet.where(row), error.what());
    }
}

/// A date with no `until` is that whole day.
void Calendars::add_span(OpeningHours& hours, const Sheet& sheet, const Row& row) const {
    const bool repeats = sheet.is_filled(row, Field::period);
    const std::optional<bool> is_open = repeats ? true : is_open_state(sheet.text(row, Field::state));
    const Field last = sheet.is_filled(row, Field::until) ? Field::until : Field::from;
    const std::optional<WrittenDate> date = split_date(sheet.text(row, Field::from));
    if (!sheet.is_filled(row, Field::from) || (last == Field::from && !(date && date->time_of_day.empty())))
        return sheet.context().faults.add(sheet.where(row), "expected both from and until");
    if (!is_open) return sheet.context().faults.add(sheet.where(row), "expected the span's state: open or closed");
    const Span span{packed(timescale_.moment(sheet, row, Field::from)),
                    packed(timescale_.moment(sheet, row, last, Timescale::Bound::end))};
    (repeats ? hours.open : *is_open ? hours.also_open : hours.closed).push_back(span);
}

void Calendars::add_member(const Sheet& sheet, const Row& row, Field kind, const std::string& name) {
    if (sheet.is_filled(row, Field::shifts)) {
        const std::string text(sheet.text(row, Field::shifts));
        // No row of the sheet of shifts has such a key, since its cells are trimmed.
        const auto [place, is_new] = find_or_add({" " + text, {}, {}});
        if (is_new) add_weekly(calendars_[place].hours, sheet, row, text);
        join_calendar(calendars_[place], kind, name);
    }
    for (const std::string& calendar : sheet.names(row, Field::calendar)) {
        if (const auto known = place_of_.find({calendar, {}, {}}); known != place_of_.end()) {
            join_calendar(calendars_[known->second], kind, name);
            is_any_named_ = true;
        } else {
            sheet.report(
                row, Field::calendar,
                fmt::format(
                    "unknown calendar {}, expected one that the sheet of shifts has with no machines or workers",
                    in_quotes(calendar)));
        }
    }
}

/// Where machines and workers choose among named shifts, those that nobody chose do not hold for all.
void Calendars::drop_unused_shifts(Context& context) {
    for (const auto& [key, place] : place_of_) {
        CalendarSpec& calendar = calendars_[place];
        if (key.front().empty() || !is_for_all_machines(calendar)) continue;
        calendar.machines.emplace();
        context.warn("unused", fmt::format("nobody names the calendar {}, so it is ignored; one with no name holds for "
                                           "all machines",
                                           in_quotes(key.front())));
    }
    std::erase_if(calendars_,
                  [](const CalendarSpec& one) { return one.machines && one.machines->empty() && !one.workers; });
}

std::vector<CalendarSpec> Calendars::take(Context& context) && {
    if (is_any_named_) drop_unused_shifts(context);
    doubt_double_shifts(calendars_, context);
    if (std::ranges::any_of(calendars_,
                            [](const CalendarSpec& one) { return !one.hours.period && !one.hours.also_open.empty(); }))
        context.warn("overtime",
                     "an open span has no effect unless its row has the same calendar, machines and workers as the "
                     "shifts that it adds to");
    return std::move(calendars_);
}

}  // namespace isleplan::tables
