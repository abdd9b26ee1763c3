#include "formats/tables/header.hpp"

#include <algorithm>
#include <tuple>

#include "formats/cells/csv_rows.hpp"
#include "formats/text/scalars.hpp"
#include "model/limits.hpp"

namespace isleplan::tables {
namespace {

constexpr std::size_t most_title_rows = 100;

/// The places that `--column` means. Only where none has that very text do others count.
std::vector<std::size_t> places_meant(const std::vector<Heading>& headings, const std::string& given) {
    std::vector<std::size_t> exact;
    std::vector<std::size_t> alike;
    for (std::size_t place = 0; place < headings.size(); ++place) {
        if (is_meant_by(headings[place], given)) (headings[place].text() == given ? exact : alike).push_back(place);
    }
    return exact.empty() ? alike : exact;
}

/// Returns for each place whether the user has spoken of it.
std::vector<bool> match_given(Header& header, Form form, const Reading& reading) {
    std::vector<bool> is_given(header.headings.size());
    for (const auto& [name, given] : reading.columns) {
        const std::optional<Field> field = field_named(name);
        if (field && std::ranges::count(form, *field, &Column::field) == 0) continue;
        for (const std::size_t place : places_meant(header.headings, given)) {
            is_given[place] = true;
            header.ignored[place] = !field;
            if (field) header.matches.push_back({*field, place, Fit::given});
        }
    }
    return is_given;
}

/// Of equal claims, that of a required field comes first, and then that to a heading which nothing else claims.
void rank_matches(Header& header, Form form) {
    std::vector<int> claims(header.headings.size());
    for (const Match& match : header.matches) ++claims[match.place];
    std::ranges::stable_sort(header.matches, {}, [&](const Match& match) {
        return std::tuple(match.fit, !std::ranges::find(form, match.field, &Column::field)->required,
                          claims[match.place]);
    });
}

void find_missing(Header& header, Form form) {
    const auto has = [&](std::optional<Field> field, Fit worst) {
        return std::ranges::any_of(header.matches,
                                   [&](const Match& one) { return one.field == field && one.fit <= worst; });
    };
    header.is_literal = std::ranges::any_of(form, &Column::required);
    for (const Column& column : form) {
        if (!column.required) continue;
        if (!has(column.field, Fit::loose) && !has(column.stand_in, Fit::loose)) header.missing.push_back(column.field);
        header.is_literal = header.is_literal && has(column.field, Fit::respelled);
    }
}

/// Whether a row has a unit of time, and no name or number.
bool is_row_of_units(const Row& row) {
    static const Terms others("pc|pcs|pieces|ea|St|Stk|Stück|개|件|kg|date|Datum|text|id|no");
    const auto is_time = [](const Cell& cell) {
        const Measure measure = measure_of(words_of(cell.text));
        return measure.unit != 0 && !measure.has_other_words;
    };
    const auto is_unit = [&](const Cell& cell) {
        return is_placeholder(cell.text) || is_time(cell) || others.has(key_of(cell.text));
    };
    return std::ranges::all_of(row.cells, is_unit) && std::ranges::any_of(row.cells, is_time);
}

/// Headings take their units once they have been matched, so that a unit changes no column's meaning.
void take_units_below(Header& header, const Grid& grid) {
    if (header.row + 1 == grid.rows.size() || !is_row_of_units(grid.rows[header.row + 1])) return;
    header.has_units_below = true;
    for (std::size_t place = 0; Heading & heading : header.headings) {
        const std::string& unit = grid.rows[header.row + 1][place++].text;
        if (!is_placeholder(unit) && heading.measure().unit == 0) heading = Heading(heading.text() + " (" + unit + ")");
    }
}

Header header_at(const Grid& grid, std::size_t row, Form form, const Reading& reading) {
    Header header{.row = row};
    for (const Cell& cell : grid.rows[row].cells) header.headings.emplace_back(cell.text);
    header.ignored.resize(header.headings.size());
    const std::vector<bool> is_given = match_given(header, form, reading);
    for (std::size_t place = 0; place < header.headings.size(); ++place) {
        const Heading& heading = header.headings[place];
        if (is_given[place] || heading.words().empty()) continue;
        for (const Column& column : form) {
            if (column.field == Field::weight && !reading.literal && heading.is_of_mass()) continue;
            std::optional<Fit> fit = heading.literal_fit(column.field, column.literal_names);
            if (!fit && !reading.literal) fit = heading.fit(column.field);
            if (fit) header.matches.push_back({column.field, place, *fit});
        }
    }
    rank_matches(header, form);
    find_missing(header, form);
    return header;
}

/// Less is better. A header that lacks columns is at least wider than a title.
auto shortcomings(const Header& header) {
    return std::tuple(header.missing.size(), !header.is_literal, -std::ssize(header.matches),
                      header.missing.empty() ? 0 : -std::ssize(header.headings));
}

}  // namespace

bool is_meant_by(const Heading& heading, const std::string& given) {
    const std::string key = key_of(given);
    return heading.text() == given ||
           (!key.empty() && (joined(heading.words()) == key || key_of(heading.without_unit()) == key));
}

Header find_header(const Grid& grid, Form form, const Reading& reading) {
    Header best = header_at(grid, 0, form, reading);
    for (std::size_t row = 1; row < grid.rows.size() && row <= most_title_rows && !best.is_literal; ++row) {
        Header header = header_at(grid, row, form, reading);
        if (shortcomings(header) < shortcomings(best)) best = std::move(header);
    }
    if (!reading.literal) take_units_below(best, grid);
    return best;
}

char find_separator(std::string_view text, Form form, Context& context) {
    std::optional<Header> best;
    char best_separator = ',';
    for (const char separator : {',', ';', '\t', '|'}) {
        const Grid start = csv_grid(text, separator, most_title_rows + 1, context.faults);
        if (start.rows.empty()) continue;
        Header header = find_header(start, form, context.reading);
        if (best && shortcomings(*best) <= shortcomings(header)) continue;
        best = std::move(header);
        best_separator = separator;
        if (best->is_literal) break;
    }
    return best_separator;
}

Grid table_in_csv(std::string_view text, Form form, Context& context) {
    Grid grid = csv_grid(text, find_separator(text, form, context), limits::alternatives + 1, context.faults);
    context.faults.require_at_most("", std::ssize(grid.rows), limits::alternatives, "rows or more");
    return grid;
}

}  // namespace isleplan::tables
