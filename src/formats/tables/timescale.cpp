#include "formats/tables/timescale.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "formats/text/times.hpp"
#include "model/limits.hpp"
#include "model/text/number_text.hpp"

namespace isleplan::tables {
namespace {

constexpr std::string_view name_the_unit = "name it, as in --time-unit minutes";

/// Of several columns of units, each serves the column to its left. One alone serves all that name no unit.
std::optional<std::size_t> unit_column_for(const Sheet& sheet, std::size_t place, std::vector<std::size_t> columns) {
    if (std::ranges::count(columns, place + 1) > 0) return place + 1;
    if (sheet.heading(place).measure().unit != 0) return std::nullopt;
    for (const Field field : {Field::setup, Field::wait}) {
        const auto is_its = [&](std::size_t other) {
            return words_for(field).signs.occurs_in(sheet.heading(other).words());
        };
        const auto own = std::ranges::find_if(columns, is_its);
        if (own != columns.end() && sheet.has(field) && sheet.place(field) == place) return *own;
        std::erase_if(columns, is_its);
    }
    return columns.size() == 1 ? std::optional(columns.front()) : std::nullopt;
}

/// Adds a fault if a heading says that its numbers are not plain times.
void check_measure(const Sheet& sheet, std::size_t place, TimeColumn::Role role) {
    const Measure& measure = sheet.heading(place).measure();
    const std::string column = sheet.column_label(place);
    if (measure.is_rate)
        sheet.report(column + " is a rate, expected times; give the time for one piece, or for the lot");
    if (measure.has_factor)
        sheet.report(column + " has a factor in its unit; expected a plain one, such as (min) or (h per 100 pcs)");
    if (role == TimeColumn::Role::length && measure.pieces > 0)
        sheet.report(column + " is for each piece, but counts once for the lot; add it to the operation's time");
    if (role == TimeColumn::Role::work && measure.has_other_basis) {
        const std::string message =
            column + " is not known to be for a piece or for the lot; head it (min per piece) or (min per lot)";
        if (sheet.has(Field::lot)) sheet.report(message);
        sheet.context().warn("basis", message);
    }
}

std::string basis_text(const TimeColumn& column) {
    if (column.sheet->has(Field::base_quantity)) return "the base_quantity";
    return column.pieces == whole_lot ? "the whole lot" : counted(column.pieces, "piece");
}

std::string units_text(const std::set<Seconds>& units) {
    std::vector<std::string_view> names;
    for (const Seconds unit : units) names.push_back(unit_name(unit));
    return fmt::to_string(fmt::join(names, " and "));
}

}  // namespace

void Timescale::add(Sheet& sheet, Field field, TimeColumn::Role role) {
    if (sheet.has(field)) add(sheet, sheet.place(field), role);
}

void Timescale::add(Sheet& sheet, std::size_t place, TimeColumn::Role role, std::optional<std::size_t> corner) {
    if (!context_.reading.literal && !corner) check_measure(sheet, place, role);
    const std::string& name = sheet.grid().name;
    if (!unit_columns_.contains(name)) unit_columns_[name] = find_unit_columns(sheet);
    const std::optional<std::size_t> units =
        role >= TimeColumn::Role::moment ? std::nullopt : unit_column_for(sheet, place, unit_columns_[name]);
    if (units) sheet.set_use(*units, "unit");
    columns_.insert_or_assign({name, place}, TimeColumn(sheet, place, role, units, corner.value_or(place)));
}

std::set<Seconds> Timescale::named_units(bool of_work_only) const {
    std::set<Seconds> units;
    for (const auto& [key, column] : columns_) {
        if (of_work_only && column.role != TimeColumn::Role::work) continue;
        units.insert(column.cell_units.begin(), column.cell_units.end());
        if (column.heading_unit != 0) units.insert(column.heading_unit);
        if (of_work_only && column.first_bare != nullptr && bare_unit_ != 0) units.insert(bare_unit_);
    }
    return units;
}

/// Bare numbers share the unit of the other columns, if those name just one.
void Timescale::settle_bare_unit() {
    const std::set<Seconds> units = named_units(false);
    if (units.empty()) return;
    // Of the operations' own times that is a guess, which only tables that `--literal` reads alike may count on.
    const bool has_literal_unit = std::ranges::any_of(
        columns_, [](const auto& entry) { return entry.second.heading_unit != 0 && entry.second.is_literal(); });
    for (const auto& [key, column] : columns_) {
        if (column.first_bare == nullptr) continue;
        const bool is_work = column.role == TimeColumn::Role::work;
        if (units.size() > 1 || !column.cell_units.empty() || (is_work && !has_literal_unit)) {
            column.sheet->report(
                *column.first_bare, column.place,
                fmt::format("found {} with no unit, beside times in {}; {}",
                            in_quotes((*column.first_bare)[column.place].text), units_text(units), name_the_unit));
            continue;
        }
        const std::string message =
            fmt::format("{} names no known unit, and is read in {} like the other times; --time-unit names another",
                        column.label(), units_text(units));
        if (is_work || column.heading().has_unknown_unit()) {
            context_.warn(message, message);
        } else {
            context_.note(message, message);
        }
    }
    bare_unit_ = *units.begin();
}

void Timescale::refine_unit() {
    const auto is_exact = [&](const auto& entry) {
        return entry.second.divisor % unit_ == 0 && entry.second.bare_divisor * bare_unit_ % unit_ == 0;
    };
    const Seconds first = unit_;
    while (!std::ranges::all_of(columns_, is_exact)) unit_ = unit_ > minute ? minute : 1;
    if (unit_ == first) return;
    context_.note("finer unit", fmt::format("all times are counted in {}, since some are not exact in {}",
                                            unit_name(unit_), unit_name(first)));
}

void Timescale::settle(std::optional<TimeUnit> own_unit, std::optional<std::int64_t> own_start) {
    const std::optional<TimeUnit> stated = own_unit ? own_unit : context_.reading.time_unit;
    if (stated) {
        bare_unit_ = seconds_in(*stated);
    } else {
        settle_bare_unit();
    }
    const std::set<Seconds> units = own_unit ? std::set{bare_unit_} : named_units(true);
    if (units.size() == 1) {
        unit_ = seconds_in(clock_unit(*units.begin()));
    } else if (units.empty() && bare_unit_ != 0) {
        unit_ = seconds_in(clock_unit(bare_unit_));
    } else if (!named_units(false).empty()) {
        unit_ = minute;
    }
    if (unit_ != 0) refine_unit();
    settle_clock(context_.reading.start ? context_.reading.start : own_start);
    settle_date_order();
    context_.faults.throw_if_any();
    for (const auto& [key, column] : columns_) {
        describe(column);
        tell_of_doubts(column);
    }
}

void Timescale::adopt(const std::optional<Clock>& clock) {
    clock_ = clock;
    unit_ = bare_unit_ = clock ? seconds_in(clock->unit) : 0;
    for (auto& [key, column] : columns_) {
        column.numbers = TimeColumn::Numbers::amounts;
        if (!clock) column.heading_unit = 0;
    }
    settle_date_order();
    context_.faults.throw_if_any();
}

void Timescale::settle_clock(std::optional<std::int64_t> start) {
    if (start && unit_ != 0) clock_ = Clock{*start, clock_unit(unit_)};
    if (start && unit_ == 0)
        context_.faults.add("", fmt::format("dates need the unit of the times; {}", name_the_unit));
    for (const auto& [key, column] : columns_) {
        if (start || column.first_date == nullptr) continue;
        const bool is_number = column.numbers != TimeColumn::Numbers::amounts;
        column.sheet->report(
            *column.first_date, column.place,
            fmt::format("found the date {}; say when the plan begins, as in --start 2027-01-04{}{}",
                        in_quotes((*column.first_date)[column.place].text), unit_ == 0 ? " --time-unit minutes" : "",
                        is_number ? "; if it is a number, add its unit to the heading, or use --literal" : ""));
    }
}

/// A year of two digits must lie near the start.
std::optional<std::string> Timescale::date_in_order(const WrittenDate& date, DateOrder order) const {
    constexpr int near = 5;
    const bool is_guessed = !date.order && !context_.reading.date_order;
    if (is_guessed && date.has_points && order == DateOrder::mdy) return std::nullopt;
    std::optional<std::string> text = date.in_order(order);
    if (!text || !is_guessed || !date.has_short_year()) return text;
    return std::abs(std::stoi(*text) - std::stoi(clock_->date({}))) <= near ? text : std::nullopt;
}

/// One order must fit all dates of the file, and any other that does must give the same days.
void Timescale::settle_date_order() {
    date_order_ = context_.reading.date_order.value_or(date_order_);
    if (context_.reading.date_order || !clock_) return;
    std::vector<DateOrder> orders{DateOrder::dmy, DateOrder::mdy, DateOrder::ymd};
    const auto for_each_open_date = [&](const auto& visit) {
        for (const auto& entry : columns_) {
            const TimeColumn& column = entry.second;
            if (column.first_date == nullptr) continue;
            for (const Row* row : column.sheet->rows()) {
                if (const auto date = column.date(*row); date && !date->order && !visit(column, *row, *date)) return;
            }
        }
    };
    for_each_open_date([&](const TimeColumn&, const Row&, const WrittenDate& date) {
        const auto misfits = [&](DateOrder order) { return !date_in_order(date, order); };
        if (!std::ranges::all_of(orders, misfits)) std::erase_if(orders, misfits);
        return true;
    });
    date_order_ = orders.front();
    for_each_open_date([&](const TimeColumn& column, const Row& row, const WrittenDate& date) {
        const std::optional<std::string> first = date_in_order(date, orders.front());
        const auto other =
            std::ranges::find_if(orders, [&](DateOrder order) { return date_in_order(date, order) != first; });
        if (other == orders.end()) return true;
        const auto name = [](DateOrder order) { return date_order_names.at(static_cast<std::size_t>(order)); };
        column.sheet->report(row, column.place,
                             fmt::format("found {}, whose day and month could be either way round: {} or {}; choose "
                                         "with --date-order {} or --date-order {}",
                                         in_quotes(row[column.place].text), first.value_or(""),
                                         date.in_order(*other).value_or(""), name(orders.front()), name(*other)));
        return false;
    });
}

std::string Timescale::date_example(const TimeColumn& column, const Row& row) const {
    return fmt::format("{} is {}", in_quotes(row[column.place].text),
                       date_in_order(*column.date(row), date_order_).value_or("none"));
}

void Timescale::describe(const TimeColumn& column) const {
    std::string use = column.sheet->use(column.place);
    std::set<Seconds> units = column.cell_units;
    if (column.heading_unit != 0) units.insert(column.heading_unit);
    if (column.first_bare != nullptr && bare_unit_ != 0) units.insert(bare_unit_);
    if (column.first_date != nullptr) use += ", as dates: " + date_example(column, *column.first_date);
    if (!units.empty()) use += ", in " + units_text(units);
    if (units.empty() && column.first_date == nullptr) use += ", with no unit";
    if (column.role == TimeColumn::Role::work) use += ", for " + basis_text(column);
    column.sheet->set_use(column.place, use);
}

/// Tells of readings that are only the likelier ones.
void Timescale::tell_of_doubts(const TimeColumn& column) const {
    if (column.numbers == TimeColumn::Numbers::serial_dates) {
        const auto is_serial = [&](const Row* row) {
            return is_figure((*row)[column.place].text) && column.date(*row);
        };
        const Row& row = **std::ranges::find_if(column.sheet->rows(), is_serial);
        context_.warn(column.label(), fmt::format("{} is read as a spreadsheet's dates, so {}; if it holds times, add "
                                                  "their unit to the heading",
                                                  column.label(), date_example(column, row)));
    }
    if (column.holds_moments() && column.heading_unit == week && clock_)
        context_.warn("weeks",
                      column.label() + " counts weeks from the start, not those of the calendar; dates leave no doubt");
    if (column.first_colon != nullptr && column.heading_unit == minute) {
        context_.warn("colon",
                      fmt::format("{} in {} is read as minutes and seconds; for hours and minutes, head it (h:mm)",
                                  in_quotes((*column.first_colon)[column.place].text), column.label()));
    } else if (column.first_colon != nullptr && column.heading().lead() == hour) {
        context_.note("colon",
                      fmt::format("{} is read as hours and minutes; for minutes and seconds, head its column (mm:ss)",
                                  in_quotes((*column.first_colon)[column.place].text)));
    }
}

Decimal Timescale::converted(const TimeColumn& column, const Row& row, const Length& length,
                             bool may_be_negative) const {
    const auto refuse = [&](std::string_view message) {
        column.sheet->report(row, column.place, message);
        return Decimal{};
    };
    const std::string& text = row[column.place].text;
    if (!column.sheet->check_value(row, column.place)) return {};
    if (!length.fault.empty()) return refuse(length.fault);
    if (length.millionths < 0 && !may_be_negative)
        return refuse(fmt::format("found the negative number {}, expected a time of 0 or more", text));
    if (unit_ == 0 && !length.is_bare && length.millionths != 0)
        return refuse(
            fmt::format("found {}, expected a bare number, since the instance has no clock; --start gives it one",
                        in_quotes(text)));
    if (length.is_rounded)
        context_.warn("rounded", fmt::format("{}: {} is rounded to six decimal places, like all such numbers",
                                             column.sheet->where(row), text));
    const __int128_t in_seconds = length.millionths * (length.is_bare ? std::max<Seconds>(bare_unit_, 1) : 1);
    const Seconds unit = std::max<Seconds>(unit_, 1);
    // Only a schedule's times can need rounding, since an instance takes a unit that keeps its own exact.
    const std::optional<Decimal> time = from_millionths((in_seconds + (in_seconds < 0 ? -unit : unit) / 2) / unit);
    return time ? *time
                : refuse(fmt::format("found {}, but the limit is 2^53 = {}, in units of the last decimal place",
                                     in_quotes(text), limits::horizon));
}

Decimal Timescale::dated(const TimeColumn& column, const Row& row, const WrittenDate& date, Bound bound) const try {
    const std::string found = in_quotes(row[column.place].text);
    if (!clock_)
        throw InputError(fmt::format("found the date {}, but the instance has no clock; --start gives it one", found));
    const std::optional<std::string> text = date_in_order(date, date_order_);
    if (!text) {
        throw InputError(date.order ? fmt::format("the date {} does not exist", found)
                                    : fmt::format("the date {} does not exist, or has day, month and year in another "
                                                  "order than the others; --date-order names one",
                                                  found));
    }
    const Time millionths =
        bound == Bound::end ? clock_->deadline(*text, most_decimals) : clock_->moment(*text, most_decimals);
    if (const std::optional<Decimal> time = from_millionths(millionths)) return *time;
    throw InputError(fmt::format("the date {} is too far from the start", found));
} catch (const InputError& error) {
    column.sheet->report(row, column.place, error.what());
    return {};
}

Timescale::Work Timescale::work(const Sheet& sheet, const Row& row, std::size_t place, std::string_view text) const {
    const TimeColumn& own = column(sheet, place);
    const Length length = own.length(row, text);
    return {converted(own, row, length, false), length.pieces.value_or(own.pieces)};
}

Decimal Timescale::length(const Sheet& sheet, const Row& row, std::size_t place) const {
    const TimeColumn& own = column(sheet, place);
    return converted(own, row, own.length(row, trimmed(row[place].text)), false);
}

/// Why a cell that is no date cannot be taken for the time since the start, if it cannot.
std::string_view Timescale::doubt_about_moment(const TimeColumn& column, const Row& row, Field field) const {
    const std::string_view text = trimmed(row[column.place].text);
    if (context_.reading.literal) return {};
    if ((field == Field::due || field == Field::release) && column.is_unclear(row)) {
        return "which could be a date or a time; write a date as 2027-01-13, with --start, or add the time's unit to "
               "the heading";
    }
    if (!clock_ || text.empty()) return {};
    if (!split_length(text)) return "expected a time, or a date such as 2027-01-13 14:30 with no time zone";
    if (clock_->start % day != 0 && text.find(':') != std::string_view::npos)
        return "which could be a time of day or the time since the start; expected a date with it";
    return {};
}

Decimal Timescale::moment(const Sheet& sheet, const Row& row, Field field, Bound bound) const {
    const TimeColumn& own = column(sheet, sheet.place(field));
    const bool may_be_negative = field == Field::due && !context_.reading.literal;
    if (const std::optional<WrittenDate> date = own.date(row)) {
        if (field == Field::due && date->time_of_day.find_first_not_of("0:.") == std::string::npos &&
            !date->time_of_day.empty())
            context_.note("midnight", fmt::format("{} is due as that day begins; a date with no time is due as it ends",
                                                  in_quotes(row[own.place].text)));
        const Decimal time = dated(own, row, *date, bound);
        return time.ticks < 0 && !may_be_negative ? Decimal{} : time;
    }
    const std::string_view text = trimmed(row[own.place].text);
    if (const std::string_view doubt = doubt_about_moment(own, row, field); !doubt.empty()) {
        if (sheet.check_value(row, own.place))
            sheet.report(row, field, fmt::format("found {}, {}", in_quotes(text), doubt));
        return {};
    }
    if (field == Field::due && own.first_date != nullptr && text == "0") {
        context_.warn(
            "due at 0",
            fmt::format("{}: the 0 among dates is due as the plan begins; empty it for no due date", sheet.where(row)));
    }
    return converted(own, row, own.length(row, text), may_be_negative);
}

std::optional<Decimal> Timescale::moment(const Sheet& sheet, const Row& row, Field date, Field time_of_day) const {
    const std::string_view time = sheet.text(row, time_of_day);
    if (time.find(':') == std::string_view::npos || !sheet.has(date)) return std::nullopt;
    const std::optional<WrittenDate> both = split_date(fmt::format("{} {}", sheet.text(row, date), time));
    if (!both) return std::nullopt;
    return dated(column(sheet, sheet.place(date)), row, *both, Bound::start);
}

}  // namespace isleplan::tables
