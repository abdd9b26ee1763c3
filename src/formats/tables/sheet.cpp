#include "formats/tables/sheet.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "formats/cells/csv_rows.hpp"
#include "formats/cells/lists.hpp"
#include "formats/text/scalars.hpp"

namespace isleplan::tables {
namespace {

/// "20 pcs" is 20.
std::string_view without_pieces(std::string_view text) {
    static const Terms pieces("pc|pcs|piece|pieces|ea|unit|units|St|Stk|Stck|Stück|개|件|个");
    const std::size_t end = text.find_first_not_of("0123456789.,");
    return end != std::string_view::npos && pieces.has(key_of(text.substr(end))) ? text.substr(0, end) : text;
}

}  // namespace

Sheet::Sheet(Grid& grid, Form form, Context& context)
    : grid_(grid), form_(form), context_(context), header_(find_header(grid, form, context.reading)), uses_(width()) {
    for (const Match& one : header_.matches) {
        if (!has(one.field) && (one.fit == Fit::given || is_free(one.place))) assign(one);
    }
    for (const Column& column : form) {
        if (has(column.field) || !column.stand_in || !has(*column.stand_in)) continue;
        const Match other = *match(*column.stand_in);
        drop(other.field);
        assign({column.field, other.place, other.fit});
    }
    find_rows();
    if (has_mass_as_weight()) drop(Field::weight);
}

/// The unit may stand in a row under the header, in the cells, or in the next column.
bool Sheet::has_mass_as_weight() const {
    if (!has(Field::weight) || match(Field::weight)->fit == Fit::given || context_.reading.literal) return false;
    const auto is_mass = [](std::string_view cell) {
        return is_unit_of_mass(cell.substr(std::min(cell.find_first_not_of("0123456789., "), cell.size())));
    };
    const std::size_t own = place(Field::weight);
    return heading(own).is_of_mass() || all_filled(own, is_mass) || all_filled(own + 1, is_unit_of_mass);
}

void Sheet::assign(const Match& match) {
    drop(match.field);
    matches_[static_cast<std::size_t>(match.field)] = match;
    uses_[match.place] = name_of(match.field);
}

void Sheet::drop(Field field) {
    if (has(field) && uses_[place(field)].starts_with(name_of(field))) uses_[place(field)].clear();
    matches_[static_cast<std::size_t>(field)].reset();
}

void Sheet::copy_cell(const Row& from, const Row& to, std::size_t place) {
    std::vector<Cell>& cells = grid_.rows[&to - grid_.rows.data()].cells;
    cells.resize(std::max(cells.size(), place + 1));
    cells[place] = from[place];
}

void Sheet::find_rows() {
    rows_.clear();
    for (const Row& row : std::span(grid_.rows).subspan(header_.row + (header_.has_units_below ? 2 : 1))) {
        if (!is_remark(row) && !is_total(row) && row.cells != grid_.rows[header_.row].cells) rows_.push_back(&row);
    }
}

void Sheet::require_form() const {
    std::vector<std::string_view> required;
    std::vector<std::string_view> missing;
    for (const Column& column : form_) {
        if (column.required) required.push_back(name_of(column.field));
        if (column.required && !has(column.field)) missing.push_back(name_of(column.field));
    }
    if (missing.empty()) return;
    std::vector<std::string> headings;
    for (const Heading& one : header_.headings) headings.push_back(one.text());
    report(fmt::format(
        "found {}, expected a header with {}; it lacks {}; name your own heading, as in --column {}=HEADING",
        in_quotes(fmt::to_string(fmt::join(headings, ","))), fmt::join(required, ", "), fmt::join(missing, ", "),
        missing.front()));
    context_.faults.throw_if_any();
}

/// A remark has text only in columns that are not read. In a table that `--literal` reads, only its columns count.
bool Sheet::is_remark(const Row& row) const {
    if (std::ranges::count(matches_, false, [](const auto& one) { return one.has_value(); }) == field_count)
        return false;
    return std::ranges::none_of(matches_, [&](const std::optional<Match>& one) {
        return one && (!header_.is_literal || one->fit <= Fit::respelled) && row[one->place] != Cell{};
    });
}

/// A total has a label and no machine, or it is the last row and has nothing but numbers, none of them under a name.
bool Sheet::is_total(const Row& row) const {
    constexpr std::array details{Field::machine, Field::operation, Field::part};
    const auto* detail = std::ranges::find_if(details, [&](Field field) { return has(field); });
    if (detail == details.end() || !has(Field::part)) return false;
    const bool has_other_name =
        std::ranges::any_of(std::array{Field::part, Field::operation, Field::plant, Field::family, Field::after},
                            [&](Field field) { return field != *detail && !text(row, field).empty(); });
    // With a column for each machine, the numbers of the operations may have been added up too.
    if (*detail == Field::operation && is_total_label(text(row, Field::part)) && is_figure(text(row, *detail)))
        return &row == &grid_.rows.back() && text((&row)[-1], Field::part) != text(row, Field::part);
    // Only the routings can tell whether an order is named "Total".
    if (!text(row, *detail).empty())
        return *detail != Field::part && !has_other_name && is_total_label(text(row, *detail));
    if (std::ranges::any_of(row.cells, is_total_label, &Cell::text)) return true;
    const auto is_amount = [](const Cell& cell) { return cell.text.empty() || is_figure(cell.text); };
    return !has_other_name && &row == &grid_.rows.back() && std::ranges::all_of(row.cells, is_amount);
}

std::string_view Sheet::text(const Row& row, Field field) const {
    return has(field) ? std::string_view(row[place(field)].text) : std::string_view();
}

bool Sheet::is_filled(const Row& row, Field field) const {
    // "none" may well be the name of a family.
    const bool is_any_name = field == Field::family || field == Field::initial_family || field == Field::plant;
    return context_.reading.literal || is_any_name ? !text(row, field).empty() : !is_placeholder(text(row, field));
}

bool Sheet::all_filled(std::size_t place, bool (*holds)(std::string_view)) const {
    return !is_empty(place) && std::ranges::all_of(rows_, [&](const Row* row) {
        return is_placeholder((*row)[place].text) || holds(trimmed((*row)[place].text));
    });
}

bool Sheet::is_empty(std::size_t place) const {
    return std::ranges::all_of(rows_, [&](const Row* row) { return is_placeholder((*row)[place].text); });
}

bool Sheet::check_value(const Row& row, std::size_t place) const {
    const Cell& cell = row[place];
    if (cell.kind == Cell::Kind::uncalculated) {
        report(row, place, "found a formula with no stored value; open the workbook in a spreadsheet and save it");
    } else if (is_error_value(cell.text) && !context_.reading.literal) {
        report(row, place,
               fmt::format("found {}, which a failed formula or lookup leaves; expected a value", cell.text));
    } else {
        return true;
    }
    return false;
}

std::string Sheet::exact_name(const Row& row, Field field) const {
    if (text(row, field).empty()) report(row, field, "found nothing, expected a name in every row");
    check_value(row, place(field));
    if (row[place(field)].kind == Cell::Kind::date) {
        context_.warn("dated name",
                      fmt::format("{}: the {} is the date {}; if a spreadsheet made that of a name such as "
                                  "1-2, format the column as text",
                                  where(row), name_of(field), text(row, field)));
    }
    return std::string(grid_.separator == '\0' ? text(row, field) : unescaped(text(row, field)));
}

std::string Sheet::name(const Row& row, Field field) const { return single_spaced(exact_name(row, field)); }

std::vector<std::string> Sheet::names(const Row& row, Field field) const {
    return is_filled(row, field) ? split_list(exact_name(row, field)) : std::vector<std::string>();
}

/// Between commas 1.125 proves the point too, since countries that group digits by points separate cells otherwise.
std::string Sheet::find_decimal_marks() const {
    std::vector<bool> holds_numbers(width());
    for (std::size_t at = 0; at < width(); ++at) holds_numbers[at] = !uses_[at].empty();
    for (const std::optional<Match>& one : matches_) {
        if (one && (words_for(one->field).holds == Holds::name || one->field == Field::sequence))
            holds_numbers[one->place] = false;
    }
    std::string marks;
    for (const Row& row : std::span(grid_.rows).subspan(header_.row + 1)) {
        for (std::size_t at = 0; at < std::min(width(), row.cells.size()); ++at) {
            if (!holds_numbers[at] || row[at].kind != Cell::Kind::text) continue;
            const std::optional<WrittenLength> length = split_length(trimmed(row[at].text));
            const std::string_view number = length ? length->terms.front().number : "";
            const std::size_t mark = number.find_first_of(".,");
            if (mark == std::string_view::npos || marks.find(number[mark]) != std::string::npos) continue;
            const bool plain_point = grid_.separator == ',' && number[mark] == '.' && !number.ends_with('0');
            if (plain_point || separator_complaint(number).empty()) marks += number[mark];
        }
    }
    return marks;
}

std::optional<std::string> Sheet::figure(std::string_view number, Cell::Kind kind) const {
    if (kind != Cell::Kind::number && !separator_complaint(number).empty()) {
        if (!marks_) marks_ = find_decimal_marks();
        if (marks_->size() != 1 || number.find(*marks_) == std::string_view::npos || !is_figure(number))
            return std::nullopt;
    }
    return with_point(number);
}

std::int64_t Sheet::whole(const Row& row, Field field, std::string_view what, std::int64_t least) const {
    if (!check_value(row, place(field))) return least;
    const std::string_view cell = trimmed(text(row, field));
    const std::string_view digits = context_.reading.literal ? cell : without_pieces(cell);
    const std::optional<std::string> plain = figure(digits, row[place(field)].kind);
    if (!plain) {
        report(row, field, separator_complaint(digits));
        return least;
    }
    const WholeNumber number(*plain);
    if (number.ok() && number.value >= least) return number.value;
    report(row, field,
           number.ok() ? fmt::format("found {}{}, expected {} of {} or more",
                                     number.value < 0 ? "the negative number " : "", number.value, what, least)
                       : number.complaint(cell, what));
    return least;
}

bool Sheet::yes(const Row& row, Field field) const {
    const std::optional<bool> answer = yes_or_no(text(row, field));
    if (!answer) report(row, field, fmt::format("found {}, expected yes or no", in_quotes(text(row, field))));
    return answer.value_or(false);
}

std::string Sheet::where(const Row& row) const {
    return grid_.name.empty() ? fmt::format("line {}", row.line)
                              : fmt::format("sheet {}, row {}", in_quotes(grid_.name), row.line);
}

std::string Sheet::column_label(std::size_t place) const {
    const std::string& text = heading(place).text();
    const std::string column = "column " + (text.empty() ? std::to_string(place + 1) : in_quotes(text));
    return grid_.name.empty() ? column : fmt::format("{} of sheet {}", column, in_quotes(grid_.name));
}

void Sheet::report(const Row& row, std::size_t place, std::string_view message) const {
    context_.faults.add(fmt::format("{}, column {}", where(row), heading(place).text()), message);
}

void Sheet::report(std::string_view message) const { context_.faults.add(where(grid_.rows[header_.row]), message); }

std::string Sheet::option_for(std::string_view name, std::size_t place) const {
    const std::string& text = heading(place).text();
    const bool is_plain = text.find_first_of(" ()[]#&;|<>*?$'!") == std::string::npos;
    return fmt::format("--column {}={}", name, is_plain ? text : in_quotes(text));
}

std::optional<bool> yes_or_no(std::string_view text) {
    static const Terms yes("yes|y|true|x|1|ja|j|wahr|예|네|是");
    static const Terms no("no|n|false|0|nein|falsch|아니오|아니요|否");
    if (yes.has(key_of(text))) return true;
    return no.has(key_of(text)) || is_placeholder(text) ? std::optional(false) : std::nullopt;
}

}  // namespace isleplan::tables
