#include "formats/tables/audit.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>

#include "formats/cells/written_date.hpp"

namespace isleplan::tables {
namespace {

/// Returns whether the two columns name the same things, or one tells apart what the other groups.
bool settle_names(Sheet& sheet, const Match& held, const Match& rival) {
    const bool within_parts = held.field == Field::operation;
    const bool is_finer = rival.fit == held.fit && determines(sheet, rival.place, held.place, within_parts);
    if (!determines(sheet, held.place, rival.place, within_parts)) {
        if (is_finer) sheet.assign(rival);
        return is_finer;
    }
    // Numbers say in which order operations are done.
    if (is_finer && held.field == Field::operation && !sheet.all_filled(held.place, is_figure) &&
        sheet.all_filled(rival.place, is_figure))
        sheet.assign(rival);
    return true;
}

void settle_rival(Sheet& sheet, const Match& rival) {
    const Match held = *sheet.match(rival.field);
    const std::string_view name = name_of(rival.field);
    const bool is_literal = sheet.context().reading.literal;
    if (rival.fit != held.fit && (is_literal || held.fit == Fit::given || sheet.is_empty(rival.place))) return;
    if (!is_literal && words_for(rival.field).holds == Holds::name && settle_names(sheet, held, rival)) return;
    const auto agree = [&](const Row* row) { return (*row)[held.place] == (*row)[rival.place]; };
    if (!is_literal && std::ranges::all_of(sheet.rows(), agree)) return;
    if (rival.fit == held.fit) {
        return sheet.report(fmt::format("duplicate column {}, as {} and {}; expected it once, so choose one, as in {}",
                                        in_quotes(name), in_quotes(sheet.heading(held.place).text()),
                                        in_quotes(sheet.heading(rival.place).text()),
                                        sheet.option_for(name, held.place)));
    }
    const std::string column = sheet.column_label(rival.place);
    sheet.context().warn(
        column, fmt::format("{} is ignored, as {} gives the {}; {} takes it instead", column,
                            in_quotes(sheet.heading(held.place).text()), name, sheet.option_for(name, rival.place)));
}

bool is_yes_or_no(std::string_view text) { return yes_or_no(text).has_value(); }

/// Whether a column holds amounts other than 0.
bool has_amounts(const Sheet& sheet, std::size_t place) {
    return std::ranges::any_of(sheet.rows(), [&](const Row* row) {
        const std::string& text = (*row)[place].text;
        return text.find_first_of("123456789") != std::string::npos && (split_length(text) || split_date(text));
    });
}

/// Whether a column says of each row "per piece" or the like, and of some "per lot".
bool tells_of_lots(const Sheet& sheet, std::size_t place) {
    return sheet.all_filled(place, [](std::string_view text) { return basis_named(text).has_value(); }) &&
           std::ranges::any_of(sheet.rows(),
                               [&](const Row* row) { return basis_named((*row)[place].text) == whole_lot; });
}

/// The field that the sheet lacks and that a column seems to be meant as.
std::optional<Field> suspected_field(const Sheet& sheet, std::size_t place) {
    if (sheet.has(Field::time) && sheet.has(Field::lot) && !sheet.has(Field::base_quantity) &&
        tells_of_lots(sheet, place))
        return Field::base_quantity;
    for (const Column& column : sheet.form()) {
        const FieldWords& known = words_for(column.field);
        if (sheet.has(column.field) || !known.signs.occurs_in(sheet.heading(place).words())) continue;
        const bool fits =
            known.holds == Holds::name ? !sheet.all_filled(place, is_yes_or_no) : has_amounts(sheet, place);
        if (fits) return column.field;
    }
    return std::nullopt;
}

/// What to say of a column that is not read, if it may change the schedule.
std::optional<std::string> doubt_about(const Sheet& sheet, std::size_t place) {
    static const Terms priority("priority|prio|urgency|rush|importance|Priorität|Gewicht|우선순위|优先级|優先");
    static const Terms weighty(
        "time|duration|teardown|cleaning|capacity|efficiency|yield|scrap|overlap|shift|calendar|crew|workers|operators|"
        "tool|fixture|status|done|completed|remaining|next|successor|successors|parent|start|end|batch|run|Zeit|Dauer|"
        "Kapazität|Ausschuss|Nachfolger|Werkzeug|Schicht|시간|후속|금형|인원|상태|时间|工时|紧后|模具|人数|状态|"
        "amount|units|count|size|machines|parallel|variant|route|available|target|Variante|skill|qualification|site|"
        "active|cancelled|hold|r|rj|dd|dj|wj");
    const Heading& heading = sheet.heading(place);
    if (priority.occurs_in(heading.words()) && !heading.is_of_mass())
        return "if a greater number counts more, " + sheet.option_for("weight", place) + " reads it";
    const auto looks_like = [&](const Column& column) {
        return words_for(column.field).signs.occurs_in(heading.words());
    };
    // "Length (m)" is not in minutes.
    const bool has_times = heading.measure().unit != 0 && heading.words().back() != "m" && has_amounts(sheet, place);
    const bool has_dates =
        sheet.all_filled(place, [](std::string_view text) { return text.size() >= 8 && split_date(text); });
    // Routings and orders carry many figures that no schedule depends on. Machines, workers and shifts do not.
    const bool is_of_resources = std::ranges::count(sheet.form(), Field::part, &Column::field) == 0;
    const bool has_terms = is_of_resources && (has_amounts(sheet, place) || sheet.all_filled(place, is_yes_or_no));
    if (!has_times && !has_dates && !has_terms && !weighty.occurs_in(heading.words()) &&
        std::ranges::none_of(sheet.form(), looks_like))
        return std::nullopt;
    return sheet.option_for("NAME", place) + " reads it";
}

/// Warns of a column that is read, though its heading says more than the reader can heed.
void question_provisos(const Sheet& sheet) {
    for (const Column& column : sheet.form()) {
        const std::optional<Match>& match = sheet.match(column.field);
        const Holds holds = words_for(column.field).holds;
        if (!match || match->fit == Fit::given || holds == Holds::name || holds == Holds::other ||
            !sheet.heading(match->place).has_proviso())
            continue;
        const std::string label = sheet.column_label(match->place);
        sheet.context().warn(
            label, fmt::format("{} is read as a plain {}, whatever else its heading says; {} ends "
                               "this warning",
                               label, name_of(column.field), sheet.option_for(name_of(column.field), match->place)));
    }
}

/// In a workbook such cells are no slip of a separator, but a column whose heading is missing or merged.
void question_cells_past_header(const Sheet& sheet) {
    const auto is_number = [](const Cell& cell) { return cell.kind != Cell::Kind::text; };
    for (const Row* row : sheet.rows()) {
        if (std::ranges::none_of(std::span(row->cells).subspan(std::min(sheet.width(), row->cells.size())), is_number))
            continue;
        return sheet.context().warn("past " + sheet.grid().name,
                                    sheet.where(*row) + ": a number under no heading is ignored, like all such");
    }
}

bool is_rival(const Sheet& sheet, std::size_t place) {
    return std::ranges::any_of(sheet.header().matches,
                               [&](const Match& one) { return one.place == place && sheet.has(one.field); });
}

}  // namespace

bool determines(const Sheet& sheet, std::size_t cause, std::size_t effect, bool within_parts) {
    std::map<std::pair<std::string_view, std::string_view>, std::string_view> seen;
    return std::ranges::all_of(sheet.rows(), [&](const Row* row) {
        const std::string_view part = within_parts ? sheet.text(*row, Field::part) : "";
        const std::string_view value = (*row)[effect].text;
        return value.empty() || seen.try_emplace({part, (*row)[cause].text}, value).first->second == value;
    });
}

void check_rows(const Sheet& sheet) {
    const Grid& grid = sheet.grid();
    Faults& faults = sheet.context().faults;
    if (grid.has_open_quote) faults.fail(grid.rows.back().line, "a quote is never closed: is the file truncated?");
    if (grid.hidden_rows > 0) {
        sheet.context().warn(
            "hidden " + grid.name,
            fmt::format("sheet {} has hidden rows, which are read like the others", in_quotes(grid.name)));
    }
    // In a workbook, no slip shifts a cell into the next column.
    if (grid.separator == '\0') return;
    const std::size_t width = grid.rows[sheet.header().row].width;
    for (const Row& row : std::span(grid.rows).subspan(sheet.header().row + 1)) {
        if (row.cells.size() <= width) continue;
        const bool is_read = std::ranges::binary_search(sheet.rows(), &row);
        if (!is_read && std::ranges::any_of(row.cells, is_total_label, &Cell::text)) continue;
        faults.add(row.line, fmt::format("found {} cells, expected at most the header's {}", row.cells.size(), width));
    }
}

void settle_rivals(Sheet& sheet) {
    for (const Match& rival : sheet.header().matches) {
        if (sheet.has(rival.field) && sheet.is_free(rival.place)) settle_rival(sheet, rival);
    }
}

bool is_harmless(const Heading& heading) {
    static const Terms harmless(
        "cost|costs|price|value|note|notes|comment|comments|remark|remarks|description|desc|text|stock|address|"
        "drawing|version|revision|created|changed|timestamp|Kosten|Preis|Bemerkung|Beschreibung|비고|설명|"
        "단가|비용|원가|재고|备注|说明|描述|成本|单价|库存");
    return harmless.occurs_in(heading.words()) || heading.is_of_mass() || heading.is_of_money();
}

void question_columns(const Sheet& sheet) {
    if (sheet.context().reading.literal) return;
    question_provisos(sheet);
    question_cells_past_header(sheet);
    for (std::size_t place = 0; place < sheet.width(); ++place) {
        if (!sheet.is_free(place) || sheet.is_empty(place) || is_harmless(sheet.heading(place)) ||
            is_rival(sheet, place))
            continue;
        const std::string column = sheet.column_label(place);
        const std::string leave_out = sheet.option_for(ignore_name, place);
        if (const std::optional<Field> field = suspected_field(sheet, place)) {
            sheet.report(fmt::format(
                "{} looks as if it matters, but its heading is not known; {} reads it, and {} leaves it out", column,
                sheet.option_for(name_of(*field), place), leave_out));
        } else if (const std::optional<std::string> doubt = doubt_about(sheet, place)) {
            sheet.context().warn(
                column, fmt::format("{} is ignored, though it may matter; {}, and {} ends this warning", column, *doubt,
                                    leave_out));
        }
    }
}

void describe_columns(const Sheet& sheet) {
    std::vector<std::string> ignored;
    for (std::size_t place = 0; place < sheet.width(); ++place) {
        const std::string& text = sheet.heading(place).text();
        if (text.empty() && sheet.use(place).empty()) continue;
        sheet.context().columns.push_back(
            fmt::format("{}: {}", sheet.column_label(place), sheet.use(place).empty() ? "ignored" : sheet.use(place)));
        if (sheet.is_free(place)) ignored.push_back(in_quotes(text));
    }
    if (ignored.empty()) return;
    const std::string& name = sheet.grid().name;
    sheet.context().notes.push_back(fmt::format("these columns{} are ignored: {}",
                                                name.empty() ? "" : " of sheet " + in_quotes(name),
                                                fmt::join(ignored, ", ")));
}

void check_given_columns(std::span<const Sheet* const> sheets) {
    Context& context = sheets.front()->context();
    for (const auto& column : context.reading.columns) {
        const std::optional<Field> field = field_named(column.first);
        bool is_for_these = false;
        bool is_found_anyway = false;
        bool is_there = false;
        std::vector<std::string> headings;
        for (const Sheet* sheet : sheets) {
            for (const Heading& heading : sheet->header().headings) {
                is_there = is_there || is_meant_by(heading, column.second);
                headings.push_back(heading.text());
            }
            const auto own = std::ranges::find(sheet->form(), field, &Column::field);
            is_for_these = is_for_these || own != sheet->form().end();
            is_found_anyway =
                is_found_anyway || (own != sheet->form().end() && own->required && sheet->has(own->field));
        }
        if (is_there || !is_for_these) continue;
        const std::string message = fmt::format("--column {}: the table has no heading {}{}", column.first,
                                                in_quotes(column.second), did_you_mean(column.second, headings));
        // The option may be meant for a schedule that is read beside the table.
        if (is_found_anyway) {
            context.warn(message, message);
        } else {
            context.faults.add("", message);
        }
    }
}

}  // namespace isleplan::tables
