#include "formats/csv/sheet.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <utility>

#include "formats/scalars.hpp"
#include "formats/times.hpp"

namespace isleplan::csv {
namespace {

constexpr std::string_view separators = ",;\t|";
constexpr int most_title_rows = 100;

/// "Work-Centre" and "work centre" are one heading, and so are "Time (min)" and "time".
std::string heading_key(std::string_view heading, bool without_unit) {
    std::string key =
        lower_case(single_spaced(without_unit ? heading.substr(0, heading.find_first_of("([")) : heading));
    std::erase_if(key, [](char letter) { return std::string_view(" _-:").find(letter) != std::string_view::npos; });
    return key;
}

/// A heading that is the column's very name, in any case, goes before those that are only spelled like it.
std::vector<std::size_t> places_of(const Column& column, const std::vector<std::string>& headings) {
    std::vector<std::string> keys{heading_key(column.name, false)};
    for (const std::string_view name : column.other_names) keys.push_back(heading_key(name, false));
    std::vector<std::size_t> plain;
    std::vector<std::size_t> respelled;
    for (std::size_t place = 0; place < headings.size(); ++place) {
        if (std::ranges::count(keys, heading_key(headings[place], column.holds == Column::Holds::number)) == 0)
            continue;
        const std::string heading = lower_case(trimmed(headings[place]));
        const bool exact = heading == column.name || std::ranges::count(column.other_names, heading) > 0;
        (exact ? plain : respelled).push_back(place);
    }
    return plain.empty() ? respelled : plain;
}

Header header_at(const Rows& rows, std::span<const Column> columns) {
    Header header{rows, {}, {}};
    for (const Column& column : columns) {
        header.places.push_back(places_of(column, rows.cells()));
        if (column.required && header.places.back().empty()) header.missing.push_back(column.name);
    }
    return header;
}

}  // namespace

std::string with_point(std::string_view text) {
    std::string figure(text);
    std::ranges::replace(figure, ',', '.');
    return figure;
}

std::optional<Header> find_header(std::string_view text, std::span<const Column> columns) {
    std::optional<Header> best;
    for (const char separator : separators) {
        Rows rows(text, separator);
        for (int row = 0; row <= most_title_rows && rows.advance(); ++row) {
            Header header = header_at(rows, columns);
            if (header.missing.empty()) return header;
            if (!best || header.missing.size() < best->missing.size()) best = std::move(header);
        }
    }
    return best;
}

bool is_total_label(std::string_view cell) {
    std::string label = lower_case(trimmed(cell));
    if (label.ends_with(':')) label.pop_back();
    for (const std::string word : {"total", "totals", "subtotal", "sum", "summe", "gesamt", "ergebnis", "totale",
                                   "합계", "총계", "合計", "合计"}) {
        if (label == word || label.ends_with(' ' + word) || label.starts_with(word + ' ')) return true;
    }
    return false;
}

Sheet::Sheet(Header header, std::span<const Column> columns, std::size_t detail, Faults& faults)
    : header_(std::move(header)), columns_(columns), detail_(detail), faults_(faults), rows_(header_.rows) {
    check_header();
}

void Sheet::check_header() {
    const std::vector<std::string>& headings = header_.rows.cells();
    if (!header_.missing.empty()) {
        std::vector<std::string_view> required;
        for (const Column& column : columns_) {
            if (column.required) required.push_back(column.name);
        }
        faults_.fail(line(), fmt::format("found {}, expected a header with {} and {}; it lacks {}",
                                         in_quotes(fmt::to_string(fmt::join(headings, ","))),
                                         fmt::join(required.begin(), required.end() - 1, ", "), required.back(),
                                         fmt::join(header_.missing, ", ")));
    }
    for (std::size_t column = 0; column < columns_.size(); ++column) {
        const std::vector<std::size_t>& places = header_.places[column];
        if (places.size() < 2) continue;
        faults_.add(line(), fmt::format("duplicate column {}, as {} and {}; expected it once, so rename one",
                                        in_quotes(columns_[column].name), in_quotes(headings[places[0]]),
                                        in_quotes(headings[places[1]])));
    }
}

bool Sheet::advance() {
    while (rows_.advance()) {
        if (rows_.has_open_quote()) faults_.fail(line(), "a quote is never closed: is the file truncated?");
        if (is_total() || rows_.cells() == header_.rows.cells()) continue;
        if (rows_.cells().size() > header_.rows.width()) {
            faults_.add(line(), fmt::format("found {} cells, expected at most the header's {}", rows_.cells().size(),
                                            header_.rows.width()));
        }
        if (!is_remark()) return true;
    }
    return false;
}

/// A remark has text only in columns that are ignored.
bool Sheet::is_remark() const {
    for (std::size_t column = 0; column < columns_.size(); ++column) {
        if (!cell(column).empty()) return false;
    }
    return true;
}

/// A total has a label, or it is the last row and has nothing but numbers, none of them under a name.
bool Sheet::is_total() const {
    const std::vector<std::string>& cells = rows_.cells();
    bool has_name = false;
    bool has_other_name = false;
    for (std::size_t column = 0; column < columns_.size(); ++column) {
        if (columns_[column].holds != Column::Holds::name || cell(column).empty()) continue;
        has_name = true;
        has_other_name = has_other_name || column != detail_;
    }
    if (!cell(detail_).empty()) return !has_other_name && is_total_label(cell(detail_));
    if (std::ranges::any_of(cells, is_total_label)) return true;
    const auto is_figure = [](const std::string& text) { return text.empty() || is_number(with_point(text)); };
    return !has_name && std::ranges::all_of(cells, is_figure) && is_last_row();
}

std::string_view Sheet::cell_in(const Rows& row, std::size_t column) const {
    if (!has(column) || header_.places[column].front() >= row.cells().size()) return {};
    return row.cells()[header_.places[column].front()];
}

void Sheet::report(std::int64_t row_line, std::size_t column, std::string_view message) {
    faults_.add(fmt::format("line {}, column {}", row_line, columns_[column].name), message);
}

std::string Sheet::name(std::size_t column) {
    if (cell(column).empty()) report(column, "found nothing, expected a name in every row");
    return std::string(unescaped(cell(column)));
}

/// Between commas 1.125 proves the point too, since countries that group digits by points separate cells otherwise.
void Sheet::find_decimal_marks() {
    for (Rows row = header_.rows; row.advance();) {
        for (std::size_t column = 0; column < columns_.size(); ++column) {
            const std::string_view text = trimmed(cell_in(row, column));
            const std::size_t mark = text.find_first_of(".,");
            if (columns_[column].holds != Column::Holds::number || mark == std::string_view::npos) continue;
            if (marks_.find(text[mark]) != std::string::npos || !is_number(with_point(text))) continue;
            const bool plain_point = row.separator() == ',' && text[mark] == '.' && !text.ends_with('0');
            if (plain_point || separator_complaint(text).empty()) marks_ += text[mark];
        }
    }
}

std::optional<std::string> Sheet::figure(std::size_t column) {
    const std::string_view text = trimmed(cell(column));
    if (const std::string doubt = separator_complaint(text); !doubt.empty()) {
        if (!std::exchange(marks_found_, true)) find_decimal_marks();
        if (marks_.size() != 1 || text.find(marks_) == std::string_view::npos || !is_number(with_point(text))) {
            report(column, doubt);
            return std::nullopt;
        }
    }
    return with_point(text);
}

Decimal Sheet::time(std::size_t column) {
    const std::optional<std::string> text = figure(column);
    if (!text) return {};
    const WrittenTime written(*text);
    if (written.ok()) return written.value;
    report(column, written.complaint(trimmed(cell(column))));
    return {};
}

std::int64_t Sheet::whole(std::size_t column, std::string_view what, std::int64_t least) {
    const std::optional<std::string> text = figure(column);
    if (!text) return least;
    const WholeNumber number(*text);
    if (number.ok() && number.value >= least) return number.value;
    report(column, number.ok() ? fmt::format("found {}{}, expected {} of {} or more",
                                             number.value < 0 ? "the negative number " : "", number.value, what, least)
                               : number.complaint(trimmed(cell(column)), what));
    return least;
}

}  // namespace isleplan::csv
