#include "formats/factory/pair_sheet.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "formats/tables/audit.hpp"
#include "formats/text/times.hpp"

namespace isleplan::tables {

PairSheet::PairSheet(Grid& grid, Field scope, Timescale& timescale, Context& context)
    : form_{{scope},
            {Field::from, {}, true},
            {Field::to, {}, true},
            {Field::time, {}, true, Field::setup},
            {Field::setup}},
      scope_(scope),
      sheet_(grid, form_, context),
      timescale_(timescale) {
    if (sheet_.width() == 2 && sheet_.has(scope) && sheet_.has(Field::time)) {
        timescale.add(sheet_, Field::time, TimeColumn::Role::length);
    } else if (sheet_.has(Field::from) && sheet_.has(Field::to)) {
        settle_list(timescale);
    } else {
        settle_matrix(timescale);
    }
    sheet_.find_rows();
    check_rows(sheet_);
    question_columns(sheet_);
}

void PairSheet::settle_list(Timescale& timescale) {
    for (std::size_t place = 0; place < sheet_.width() && !sheet_.has(Field::time); ++place) {
        if (sheet_.is_free(place) && words_for(Field::wait).signs.occurs_in(sheet_.heading(place).words()) &&
            !is_harmless(sheet_.heading(place)))
            sheet_.assign({Field::time, place});
    }
    sheet_.require_form();
    timescale.add(sheet_, Field::time, TimeColumn::Role::length);
}

/// The corner is the first cell, or the second after a column of scopes. It may name the unit.
void PairSheet::settle_matrix(Timescale& timescale) {
    const bool has_scope = sheet_.has(scope_) && sheet_.place(scope_) == 0 && sheet_.width() > 1 &&
                           (sheet_.heading(1).text().empty() || sheet_.heading(1).fit(Field::from));
    for (const Column& column : form_) sheet_.drop(column.field);
    const std::size_t corner = has_scope ? 1 : 0;
    if (has_scope) sheet_.assign({scope_, 0});
    sheet_.assign({Field::from, corner});
    sheet_.find_rows();
    for (std::size_t place = corner + 1; place < sheet_.width(); ++place) {
        if (sheet_.heading(place).text().empty() || !sheet_.is_free(place)) continue;
        sheet_.set_use(place, "time to it");
        timescale.add(sheet_, place, TimeColumn::Role::length, corner);
        matrix_columns_.push_back(place);
    }
    check_matrix(corner);
}

void PairSheet::check_matrix(std::size_t corner) const {
    static const Terms not_times("distance|km|metres|meters|Entfernung|Distanz|cost|costs|Kosten|거리|비용|距离|成本");
    const auto heads_times = [&](std::size_t place) {
        return sheet_.heading(place).fit(Field::time) || sheet_.heading(place).fit(Field::setup);
    };
    const Heading& heading = sheet_.heading(corner);
    const std::string key = key_of(heading.text());
    if (std::ranges::all_of(matrix_columns_, heads_times)) {
        sheet_.report("expected the columns from, to and time, or a matrix with names above and to its left");
    } else if (not_times.occurs_in(heading.words()) || heading.is_of_money()) {
        sheet_.report(fmt::format("found a matrix of {}, expected times", in_quotes(heading.text())));
    } else if (key.starts_with("tofrom") || key.starts_with("toperfrom")) {
        sheet_.report(fmt::format("found a matrix {}, expected from in its rows and to in its columns",
                                  in_quotes(heading.text())));
    }
}

std::string PairSheet::name(const Row& row, Field field) const {
    return sheet_.text(row, field).empty() ? "" : sheet_.name(row, field);
}

std::vector<PairTime> PairSheet::read() const {
    std::vector<PairTime> pairs;
    for (const Row* row : sheet_.rows()) {
        const auto add = [&](std::string to, std::size_t place) {
            pairs.push_back({name(*row, scope_), name(*row, Field::from), std::move(to),
                             packed(timescale_.length(sheet_, *row, place)), row});
        };
        if (matrix_columns_.empty()) add(name(*row, Field::to), sheet_.place(Field::time));
        if (sheet_.has(Field::to) && pairs.back().from.empty() != pairs.back().to.empty()) {
            sheet_.report(*row, Field::from, "expected both from and to, or neither for every pair");
            pairs.pop_back();
        }
        for (const std::size_t place : matrix_columns_) {
            if (!is_placeholder((*row)[place].text)) add(sheet_.heading(place).text(), place);
        }
    }
    return pairs;
}

}  // namespace isleplan::tables
