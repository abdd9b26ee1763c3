#include "formats/tables/time_column.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "formats/cells/lists.hpp"
#include "formats/text/times.hpp"
#include "model/text/number_text.hpp"

namespace isleplan::tables {
namespace {

/// Adds one number of a cell to `length`. A workbook's own numbers are binary fractions, and so are rounded.
void add_term(Length& length, const Sheet& sheet, const WrittenLength::Term& term, Cell::Kind kind) {
    const std::optional<std::string> figure = sheet.figure(term.number, kind);
    if (!figure) {
        length.fault = separator_complaint(term.number);
        return;
    }
    WrittenTime number(*figure);
    if (number.kind == WholeNumber::Kind::fractional && kind == Cell::Kind::number) {
        number = WrittenTime(fmt::format("{:.6f}", parse_number<double>(*figure).value_or(0)));
        length.is_rounded = true;
    }
    if (number.kind != WholeNumber::Kind::whole) length.fault = number.complaint(term.number);
    length.millionths += in_millionths(number.value) * std::max<Seconds>(term.unit, 1);
    if (term.unit != 0) length.units.insert(term.unit);
}

constexpr double first_serial = 40'000;

/// Whether a number could count the days to a date between 2009 and 2064.
bool could_be_serial(std::string_view text) {
    const double days = parse_number<double>(with_point(text)).value_or(0);
    return days > first_serial && days < 60'000;
}

}  // namespace

std::vector<std::size_t> find_unit_columns(const Sheet& sheet) {
    static const Terms unit("unit|units|uom|un|Einheit|Zeiteinheit|Maßeinheit|ME|단위|시간단위|单位|时间单位|單位");
    std::vector<std::size_t> places;
    for (std::size_t place = 0; place < sheet.width() && !sheet.context().reading.literal; ++place) {
        // The unit of a quantity may be metres.
        const auto is_of_time = [&](const Row* row) {
            return key_of((*row)[place].text) != "m" && measure_of(words_of((*row)[place].text)).unit != 0;
        };
        const bool is_named =
            std::ranges::any_of(sheet.heading(place).words(), [](const std::string& word) { return unit.has(word); });
        if (is_named && sheet.is_free(place) && std::ranges::any_of(sheet.rows(), is_of_time)) places.push_back(place);
    }
    return places;
}

TimeColumn::TimeColumn(Sheet& own_sheet, std::size_t own_place, Role own_role, std::optional<std::size_t> units,
                       std::size_t head)
    : sheet(&own_sheet), place(own_place), role(own_role), unit_place(units), heading_place(head) {
    if (sheet->context().reading.literal) return;
    if (heading().lead() == hour) heading_unit = heading().measure().unit;
    const auto is_total = [&](const Match& one) { return one.place == place && one.field == Field::lot_time; };
    pieces =
        heading().measure().pieces.value_or(std::ranges::any_of(sheet->header().matches, is_total) ? whole_lot : 1);
    if (role == Role::moment && heading_unit == 0) numbers = find_numbers();
    for (const Row* row : sheet->rows()) {
        const std::string_view text = trimmed((*row)[place].text);
        if (text.empty()) continue;
        if (holds_moments() && date(*row)) {
            if (first_date == nullptr) first_date = row;
        } else if (role == Role::span_end && text.find(':') != std::string_view::npos) {
            continue;
        } else if (text.find_first_of(";/|, ") == std::string_view::npos || split_length(text)) {
            survey(*row, text);
        } else {
            for (const std::string& piece : split_list(text, Marks::slashes)) survey(*row, piece);
        }
    }
}

TimeColumn::Numbers TimeColumn::find_numbers() const {
    static const Terms dated("date|Datum|Termin|일자|납기일|日期");
    std::vector<std::string_view> figures;
    for (const Row* row : sheet->rows()) {
        const std::string& text = (*row)[place].text;
        if (is_figure(text) && text.find_first_not_of("0.,") != std::string::npos) figures.emplace_back(text);
    }
    // One slip, or a 99999999 for "never", must not turn all dates into times.
    const auto most = [&](const auto& holds) {
        return 2 * std::ranges::count_if(figures, holds) > std::ssize(figures);
    };
    if (most([](std::string_view text) { return split_compact_date(text).has_value(); })) return Numbers::compact_dates;
    const bool is_given = std::ranges::any_of(
        sheet->header().matches, [&](const Match& one) { return one.place == place && one.fit == Fit::given; });
    const std::vector<std::string>& words = heading().words();
    const bool says_date = dated.occurs_in(words) || joined(words).ends_with("date");
    const bool expects_dates = sheet->context().reading.start || (says_date && !is_given);
    if (expects_dates && most(could_be_serial)) return Numbers::serial_dates;
    return most([&](std::string_view text) { return could_be_compact_date(text, expects_dates); }) ? Numbers::unclear
                                                                                                   : Numbers::amounts;
}

bool TimeColumn::is_unclear(const Row& row) const {
    const std::string& text = row[place].text;
    if (heading_unit != 0 || (first_date == nullptr && numbers != Numbers::unclear)) return false;
    return parse_number<double>(with_point(text)) > first_serial;
}

bool TimeColumn::is_literal() const {
    const auto is_own = [&](const Match& one) { return one.place == place && one.fit <= Fit::respelled; };
    return sheet->header().is_literal && std::ranges::any_of(sheet->header().matches, is_own);
}

std::optional<WrittenDate> TimeColumn::date(const Row& row) const {
    const std::string_view text = trimmed(row[place].text);
    if (sheet->context().reading.literal) return std::nullopt;
    if (!is_figure(text)) return split_date(text);
    if (numbers == Numbers::compact_dates) return split_compact_date(text);
    if (numbers != Numbers::serial_dates || !could_be_serial(text)) return std::nullopt;
    return split_date(date_of_serial(parse_number<double>(with_point(text)).value_or(0), false).value_or(""));
}

Length TimeColumn::length(const Row& row, std::string_view text) const {
    const bool is_literal = sheet->context().reading.literal;
    const Seconds lead = heading_unit == minute ? minute : heading().lead();
    std::optional<WrittenLength> written = is_literal ? std::nullopt : split_length(text, lead);
    if (!written) written = WrittenLength{{{text}}};
    Length length{.pieces = written->pieces};
    Seconds& unit = written->terms.front().unit;
    const std::string_view row_unit = unit_place && unit == 0 ? std::string_view(row[*unit_place].text) : "";
    if (!is_placeholder(row_unit)) {
        const Measure measure = measure_of(words_of(row_unit));
        unit = measure.unit;
        length.pieces = measure.pieces;
        if (unit == 0 || measure.is_rate || measure.has_other_words)
            length.fault = fmt::format("its unit is {}, expected one of time, such as min or h", in_quotes(row_unit));
    }
    for (const WrittenLength::Term& term : written->terms) add_term(length, *sheet, term, row[place].kind);
    length.is_bare = unit == 0 && heading_unit == 0;
    if (unit == 0 && heading_unit != 0) length.millionths *= heading_unit;
    return length;
}

void TimeColumn::survey(const Row& row, std::string_view text) {
    const Length found = length(row, text);
    if (!found.fault.empty() || found.millionths == 0) return;
    Seconds& own_divisor = found.is_bare ? bare_divisor : divisor;
    own_divisor = std::gcd(own_divisor, static_cast<Seconds>(found.millionths % day));
    cell_units.insert(found.units.begin(), found.units.end());
    if (found.is_bare && first_bare == nullptr) first_bare = &row;
    if (std::ranges::count(text, ':') == 1 && first_colon == nullptr) first_colon = &row;
}

}  // namespace isleplan::tables
