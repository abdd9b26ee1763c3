#include "formats/routing/columns.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "formats/cells/written_date.hpp"
#include "formats/routing/name_lists.hpp"
#include "formats/routing/route.hpp"
#include "formats/tables/audit.hpp"
#include "formats/text/scalars.hpp"

namespace isleplan::tables {
namespace {

bool is_time_or_gap(std::string_view text) { return split_length(text) || means_cannot(text); }

/// Whether a free column could hold the times on a machine that its heading names.
bool could_be_machine(const Sheet& sheet, std::size_t place) {
    static const Terms amounts(
        "time|duration|total|sum|priority|prio|id|no|nr|pos|index|rank|length|width|height|diameter|thickness|size|"
        "Zeit|Dauer|Summe|시간|합계|时间|合计");
    const Heading& heading = sheet.heading(place);
    const auto looks_like = [&](const Column& column) {
        return words_for(column.field).signs.has(key_of(heading.text()));
    };
    return sheet.is_free(place) && !heading.text().empty() && !is_harmless(heading) &&
           !amounts.occurs_in(heading.words()) && std::ranges::none_of(sheet.form(), looks_like) &&
           (sheet.is_empty(place) || sheet.all_filled(place, is_time_or_gap));
}

std::vector<std::size_t> possible_machines(const Sheet& sheet) {
    std::vector<std::size_t> places;
    for (std::size_t place = 0; place < sheet.width(); ++place) {
        if (could_be_machine(sheet, place) && !sheet.is_empty(place)) places.push_back(place);
    }
    return places;
}

bool has_gap(const Sheet& sheet, std::size_t place) {
    return std::ranges::any_of(sheet.rows(), [&](const Row* row) { return means_cannot((*row)[place].text); });
}

/// Among machines that are not numbered, a column with no gap may as well hold some other figure.
void doubt_full_columns(const Sheet& sheet, const std::vector<std::size_t>& places) {
    for (const std::size_t place : places) {
        if (has_gap(sheet, place) || stem_of(sheet.heading(place).without_unit())) continue;
        const std::string column = sheet.column_label(place);
        sheet.context().warn(
            column, fmt::format("{} is read as a machine that can do every operation; {} leaves it out", column,
                                sheet.option_for(ignore_name, place)));
    }
}

/// Columns of numbers are machines only if their gaps or their numbered headings show it, and if no other column could
/// be that of the machine.
bool are_surely_machines(const Sheet& sheet, const std::vector<std::size_t>& places) {
    for (std::size_t place = 0; place < sheet.width(); ++place) {
        const Heading& heading = sheet.heading(place);
        if (sheet.is_free(place) && !heading.text().empty() && !is_harmless(heading) &&
            !could_be_machine(sheet, place) && !is_total_label(heading.text()) && !sheet.is_empty(place)) {
            return false;
        }
    }
    const auto stem = [&](std::size_t place) { return stem_of(sheet.heading(place).without_unit()); };
    const auto is_numbered = [&](std::size_t place) { return stem(place) && stem(place) == stem(places.front()); };
    return std::ranges::count_if(places, [&](std::size_t place) { return has_gap(sheet, place); }) >= 2 ||
           std::ranges::all_of(places, is_numbered);
}

std::vector<std::size_t> machine_columns(Sheet& sheet) {
    if (sheet.has(Field::machine) || !sheet.has(Field::part) || !sheet.has(Field::operation)) return {};
    std::vector<std::size_t> places;
    for (const Match& match : sheet.header().matches) {
        if (match.field == Field::time && match.fit == Fit::given) places.push_back(match.place);
    }
    if (places.empty() && !sheet.has(Field::time) && !sheet.context().reading.literal) {
        places = possible_machines(sheet);
        if (places.size() < 2 || !are_surely_machines(sheet, places)) return {};
        doubt_full_columns(sheet, places);
    }
    if (places.size() < 2) return {};
    sheet.drop(Field::time);
    for (const std::size_t place : places) sheet.set_use(place, "time on this machine");
    return places;
}

/// Whether `places` are all columns that are not known, but for the first.
bool is_all_but_names(const Sheet& sheet, const std::vector<std::size_t>& places) {
    for (std::size_t place = 1; place < sheet.width(); ++place) {
        if (sheet.is_free(place) && !std::ranges::binary_search(places, place) &&
            !is_total_label(sheet.heading(place).text()))
            return false;
    }
    return true;
}

/// Says what a table is that has not the shape of a routing table, where that can be told.
void explain_shape(const Sheet& sheet) {
    const auto has_arrows = [](const Row* row) {
        return std::ranges::any_of(row->cells, [](const Cell& cell) {
            return cell.text.find("->") != std::string::npos || cell.text.find("→") != std::string::npos;
        });
    };
    const bool has_no_times = !sheet.has(Field::machine) && !sheet.has(Field::time);
    const std::vector<std::size_t> places = has_no_times ? possible_machines(sheet) : std::vector<std::size_t>();
    if (has_no_times && std::ranges::any_of(sheet.rows(), has_arrows)) {
        sheet.report(
            "the table has a whole route in one cell; expected a row for each operation, with a column each for part, "
            "operation, machine and time");
    } else if (places.size() > 1 && sheet.has(Field::operation)) {
        sheet.report(fmt::format("if the columns of numbers are machines, name each, as in {} {}",
                                 sheet.option_for("time", places[0]), sheet.option_for("time", places[1])));
    } else if (places.size() > 1 && is_all_but_names(sheet, places)) {
        sheet.report(
            "the table seems to be a grid of jobs by machines, which does not say in what order a job visits them; "
            "give each operation a row, with a column for part and one for operation, or keep only the numbers, "
            "under a line `jobs machines`, and choose --format flowshop or --format openshop");
    } else if (!sheet.has(Field::operation) && sheet.has(Field::part) && sheet.has(Field::machine) &&
               sheet.has(Field::time)) {
        sheet.report(fmt::format(
            "the rows of a part could be its steps, or machines to choose from; {} makes them steps, and {} a choice",
            sheet.option_for("operation", sheet.place(Field::machine)),
            sheet.option_for("operation", sheet.place(Field::part))));
    }
}

/// Gives a name that stands only in the first row of its group to the rows below.
void fill_groups(Sheet& sheet) {
    const std::vector<const Row*>& rows = sheet.rows();
    const auto lacks_part = [&](const Row* row) { return sheet.text(*row, Field::part).empty(); };
    const auto repeats = [&](const Row* above, const Row* row) {
        return !lacks_part(row) && sheet.text(*above, Field::part) == sheet.text(*row, Field::part);
    };
    if (rows.empty() || lacks_part(rows.front()) || std::ranges::adjacent_find(rows, repeats) != rows.end()) return;
    for (std::size_t at = 1; at < rows.size(); ++at) {
        const Row& row = *rows[at];
        if (!lacks_part(&row)) continue;
        const bool is_same_step = sheet.text(row, Field::operation).empty();
        for (const Field field : {Field::order, Field::part, Field::operation, Field::sequence}) {
            if (sheet.has(field) && sheet.text(row, field).empty() && (field != Field::sequence || is_same_step))
                sheet.copy_cell(*rows[at - 1], row, sheet.place(field));
        }
        sheet.context().warn("groups",
                             fmt::format("{} names no part, and is taken for more of {}; so are all such rows",
                                         sheet.where(row), in_quotes(sheet.text(row, Field::part))));
    }
}

/// "Order" numbers the steps if a part has several of them, and each with one operation.
void settle_order(Sheet& sheet) {
    if (!sheet.has(Field::order) || sheet.has(Field::sequence) || sheet.match(Field::order)->fit == Fit::given) return;
    const std::size_t order = sheet.place(Field::order);
    const std::size_t part = sheet.place(Field::part);
    const std::size_t operation = sheet.place(Field::operation);
    if (key_of(sheet.heading(order).text()) != "order" || !sheet.all_filled(order, is_figure) ||
        determines(sheet, part, order) || determines(sheet, part, operation) ||
        !determines(sheet, order, operation, true)) {
        return;
    }
    sheet.drop(Field::order);
    sheet.assign({Field::sequence, order});
}

bool is_word(std::string_view text) {
    const char first = text.empty() ? ' ' : lower_case(text).front();
    return first >= 'a' && first <= 'z' && !split_date(text) && !split_length(text);
}

/// Drops columns whose cells show that their headings mean something else.
void drop_misnamed(Sheet& sheet) {
    const auto is_guessed = [&](Field field) { return sheet.has(field) && sheet.match(field)->fit > Fit::respelled; };
    const auto is_flag = [](std::string_view text) { return !is_figure(text) && yes_or_no(text).has_value(); };
    for (const Field field :
         {Field::release, Field::due, Field::setup, Field::wait, Field::worker, Field::alternative, Field::sequence}) {
        if (is_guessed(field) && (sheet.is_empty(sheet.place(field)) || sheet.all_filled(sheet.place(field), is_flag)))
            sheet.drop(field);
    }
    // Release 1.1.0 rightly passed over words under a heading of times, such as the fixtures under "Setup".
    for (const Field field : {Field::release, Field::due, Field::setup, Field::wait}) {
        if (sheet.header().is_literal && is_guessed(field) && sheet.all_filled(sheet.place(field), is_word))
            sheet.drop(field);
    }
    const auto is_basis = [](std::string_view text) { return is_figure(text) || basis_named(text); };
    if (is_guessed(Field::base_quantity) && !sheet.all_filled(sheet.place(Field::base_quantity), is_basis) &&
        sheet.heading(sheet.place(Field::base_quantity)).words().size() == 1) {
        sheet.drop(Field::base_quantity);
    }
    // Such numbers count a crew, or number alternatives.
    const bool is_plural =
        is_guessed(Field::worker) && key_of(sheet.heading(sheet.place(Field::worker)).text()).ends_with('s');
    if (is_plural && sheet.all_filled(sheet.place(Field::worker), is_figure)) sheet.drop(Field::worker);
    if (is_guessed(Field::alternative) && sheet.heading(sheet.place(Field::alternative)).words().size() == 1 &&
        sheet.all_filled(sheet.place(Field::alternative), is_figure)) {
        sheet.drop(Field::alternative);
    }
}

/// Adds a fault for "Machine 2" and for "Alt. time", without which an operation would lack a machine or its time.
void refuse_further_machines(const Sheet& sheet) {
    for (std::size_t place = 0; place < sheet.width(); ++place) {
        if (!sheet.is_free(place) || sheet.is_empty(place)) continue;
        const Heading& heading = sheet.heading(place);
        const Heading stem(stem_of(heading.without_unit()).value_or(""));
        const bool is_its_time = sheet.has(Field::alternative) &&
                                 words_for(Field::alternative).signs.occurs_in(heading.words()) &&
                                 words_for(Field::time).headings.occurs_in(heading.words());
        if (!is_its_time && !stem.fit(Field::machine)) continue;
        sheet.report(
            fmt::format("{} is about a further machine; give each machine to choose from a row of its own, or "
                        "list machines and times as in \"M1; M2\" and \"4; 5\"; {} leaves it out",
                        sheet.column_label(place), sheet.option_for(ignore_name, place)));
    }
}

/// A heading such as "Hours" is as often the whole order's as one piece's.
void doubt_bare_unit(const Sheet& sheet) {
    const std::optional<Match>& time = sheet.match(Field::time);
    if (!time || time->fit != Fit::loose || sheet.heading(time->place).measure().pieces || !sheet.has(Field::lot) ||
        sheet.has(Field::base_quantity))
        return;
    sheet.context().warn("basis",
                         fmt::format("{} is read as the time for one piece; {} says so, and {} makes it the lot's",
                                     sheet.column_label(time->place), sheet.option_for("time", time->place),
                                     sheet.option_for("lot_time", time->place)));
}

/// Beside "Job", a column such as "Item" may tell the lines of one job apart.
void take_second_name(Sheet& sheet) {
    const std::vector<Match>& matches = sheet.header().matches;
    const auto is_job = [&](const Match& one) {
        return one.field == Field::order && one.place == sheet.place(Field::part);
    };
    if (sheet.has(Field::order) || std::ranges::none_of(matches, is_job)) return;
    const auto item = std::ranges::find_if(
        matches, [&](const Match& one) { return one.field == Field::part && sheet.is_free(one.place); });
    if (item != matches.end()) sheet.assign({Field::order, item->place, item->fit});
}

}  // namespace

bool means_cannot(std::string_view text) {
    return is_placeholder(text) || std::ranges::count(std::array{"x", "X", "×", "inf", "Inf", "INF", "∞"}, text) > 0;
}

Form routing_form() {
    using enum Field;
    // clang-format off
    static const std::vector<Column> columns = OrderTerms::with_columns({
        {part, {"part", "job"}, true, order},
        {operation, {"operation", "step", "task"}, true, sequence},
        {machine, {"machine", "resource", "work centre", "work center"}, true, machines},
        {Field::time, {"time", "duration", "unit time"}, true, lot_time},
        {lot, {"lot", "quantity", "qty"}}, {unit_load, {"unit_load"}}, {release, {"release"}}, {due, {"due"}},
        {weight, {"weight"}}, {plant, {"plant"}}, {family, {"family"}}, {after, {"after"}},
        {order}, {sequence}, {machines}, {alternative}, {worker}, {lot_time}, {base_quantity}, {setup}, {wait}, {needs},
        {unbroken}, {fixed_start}, {fixed_end}, {fixed_worker}});
    // clang-format on
    return columns;
}

std::vector<std::size_t> settle_routing_columns(Sheet& sheet) {
    std::vector<std::size_t> places = machine_columns(sheet);
    if (places.empty()) {
        if (!sheet.header().missing.empty() && !sheet.context().reading.literal) explain_shape(sheet);
        sheet.require_form();
    }
    if (!sheet.context().reading.literal) {
        take_second_name(sheet);
        fill_groups(sheet);
        settle_order(sheet);
    }
    settle_rivals(sheet);
    if (!sheet.context().reading.literal) {
        drop_misnamed(sheet);
        refuse_further_machines(sheet);
        doubt_bare_unit(sheet);
    }
    sheet.find_rows();
    check_rows(sheet);
    return places;
}

}  // namespace isleplan::tables
