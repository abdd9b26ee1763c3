#include "formats/xlsx/reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <map>
#include <set>

#include "formats/text/scalars.hpp"
#include "formats/xlsx/number_formats.hpp"
#include "formats/xlsx/xml.hpp"
#include "model/text/number_text.hpp"

namespace isleplan::xlsx {
namespace {

using tables::Cell;
using tables::Grid;
using tables::Row;

/// Counts what a workbook becomes in memory. Gaps and shared texts make that far more than its XML.
class Budget {
public:
    explicit Budget(Faults& faults) : faults_(faults) {}

    void spend(std::size_t cells, std::size_t bytes) {
        constexpr std::int64_t most_cells = 20'000'000;
        faults_.require_at_most("", cells_ += static_cast<std::int64_t>(cells), most_cells,
                                "cells or more in the workbook");
        faults_.require_at_most("", bytes_ += static_cast<std::int64_t>(bytes), most_unpacked_bytes,
                                "bytes or more in its cells");
    }

private:
    Faults& faults_;
    std::int64_t cells_ = 0;
    std::int64_t bytes_ = 0;
};

/// What the sheets of a workbook share.
struct Book {
    Archive& archive;
    Budget budget{archive.faults()};
    std::vector<std::string> texts{};
    std::vector<NumberFormat> formats{};
    bool from_1904 = false;
    bool awaits_calculation = false;  ///< Programs that calculate nothing say so, and store 0 for each formula.
};

/// The members that one member refers to.
struct Links {
    std::map<std::string, std::string> by_id;
    std::map<std::string, std::string> by_type;  ///< By the type's last word.
};

Links links_of(Book& book, const std::filesystem::path& member) {
    const std::string list = (member.parent_path() / "_rels" / (member.filename().string() + ".rels")).string();
    Links links;
    if (!book.archive.has(list)) return links;
    read_xml(book.archive, list, {[&](const Element& element) {
                 if (element.name != "Relationship") return;
                 book.budget.spend(10, 0);
                 const std::string target =
                     (member.parent_path() / element["Target"]).lexically_normal().relative_path().string();
                 const std::string_view type = element["Type"].substr(element["Type"].rfind('/') + 1);
                 if (type == "worksheet") links.by_id.emplace(element["Id"], target);
                 links.by_type.emplace(type, target);
             }});
    return links;
}

/// Joins the runs of a text, without the hints on their pronunciation.
struct RichText {
    void begin(std::string_view name) { in_hint = in_hint || name == "rPh"; }
    void end(std::string_view name, std::string_view piece) {
        if (name == "rPh") in_hint = false;
        if (name == "t" && !in_hint) text += piece;
    }
    std::string take() { return std::string(trimmed(without_escapes(std::exchange(text, {})))); }

    std::string text;
    bool in_hint = false;
};

void read_shared_texts(Book& book, const std::string& member) {
    RichText rich;
    const auto end = [&](std::string_view name, std::string_view text) {
        rich.end(name, text);
        if (name != "si") return;
        book.budget.spend(1, 0);
        book.texts.push_back(rich.take());
    };
    read_xml(book.archive, member, {[&](const Element& element) { rich.begin(element.name); }, end});
}

/// The place of a cell such as "AB12". Its column counts from 0.
struct Address {
    explicit Address(std::string_view text) {
        const std::size_t digits = std::min(text.find_first_not_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ"), text.size());
        for (const char letter : text.substr(0, std::min<std::size_t>(digits, 4)))
            column = 26 * (column + 1) + (letter - 'A');
        row = parse_number<std::int64_t>(text.substr(digits)).value_or(0);
    }

    std::int64_t column = -1;
    std::int64_t row = 0;
};

class SheetReader {
public:
    SheetReader(Book& book, Grid& grid) : book_(book), grid_(grid) {}

    void begin(const Element& element) {
        if (element.name == "c") {
            column_ = element["r"].empty() ? column_ + 1 : Address(element["r"]).column;
            type_ = element["t"];
            style_ = parse_number<std::size_t>(element["s"]).value_or(0);
            value_.clear();
            has_formula_ = false;
        } else if (element.name == "row") {
            const std::int64_t line = parse_number<std::int64_t>(element["r"]).value_or(line_ + 1);
            if (line <= line_ || line > tables::most_sheet_rows) refuse("its rows are out of order");
            line_ = line;
            column_ = -1;
            is_hidden_ = element.is_set("hidden");
        } else if (element.name == "mergeCell") {
            fill_merged(element["ref"]);
        }
        rich_.begin(element.name);
    }

    void end(std::string_view name, std::string_view text) {
        rich_.end(name, text);
        if (name == "v") value_ = text;
        if (name == "f") has_formula_ = true;
        if (name == "c") put(row_, column_, cell());
        if (name != "row") return;
        const bool is_comment = row_.cells.size() == 1 && row_.cells.front().text.starts_with('#');
        if (!row_.cells.empty() && !is_comment) {
            grid_.rows.push_back(
                {{std::make_move_iterator(row_.cells.begin()), std::make_move_iterator(row_.cells.end())},
                 line_,
                 row_.cells.size()});
            if (is_hidden_) ++grid_.hidden_rows;
        }
        row_.cells.clear();
    }

private:
    [[noreturn]] void refuse(std::string_view why) const {
        book_.archive.faults().fail("",
                                    fmt::format("the workbook is damaged: sheet {}: {}", in_quotes(grid_.name), why));
    }

    Cell cell() {
        std::string own_text = rich_.take();
        const bool lacks_value = (value_.empty() && type_ != "str") || (value_ == "0" && book_.awaits_calculation);
        if (type_ == "inlineStr") return {std::move(own_text)};
        if (has_formula_ && lacks_value) return {"=", Cell::Kind::uncalculated};
        if (value_.empty()) return {};
        if (type_ == "b") return {value_ == "0" ? "FALSE" : "TRUE"};
        if (type_ == "str" || type_ == "e" || type_ == "d") return {std::string(trimmed(without_escapes(value_)))};
        if (type_ != "s")
            return (style_ < book_.formats.size() ? book_.formats[style_] : NumberFormat{})
                .cell(trimmed(value_), book_.from_1904);
        const std::optional<std::size_t> index = parse_number<std::size_t>(trimmed(value_));
        if (!index || *index >= book_.texts.size()) refuse("a cell names a text that is not there");
        return {book_.texts[*index]};
    }

    void put(Row& row, std::int64_t column, Cell found) {
        if (found.text.empty()) return;
        const auto place = static_cast<std::size_t>(column);
        if (place >= tables::most_columns) refuse("a cell is in no column");
        book_.budget.spend(place < row.cells.size() ? 1 : place + 1 - row.cells.size(), found.text.size());
        row.cells.resize(std::max(row.cells.size(), place + 1));
        row.cells[place] = std::move(found);
    }

    void fill_merged(std::string_view range) {
        const Address first(range.substr(0, range.find(':')));
        const Address last(range.substr(range.find(':') + 1));
        auto row = std::ranges::lower_bound(grid_.rows, first.row, {}, &Row::line);
        if (row == grid_.rows.end() || row->line != first.row) return;
        const Cell& top = (*row)[first.column];
        while (!top.text.empty() && ++row != grid_.rows.end() && row->line <= last.row) put(*row, first.column, top);
    }

    Book& book_;
    Grid& grid_;
    Row row_;
    std::int64_t line_ = 0;
    bool is_hidden_ = false;
    std::int64_t column_ = -1;
    std::string type_;
    std::size_t style_ = 0;
    std::string value_;
    bool has_formula_ = false;
    RichText rich_;
};

std::string main_member(Book& book) {
    std::string member = links_of(book, "").by_type["officeDocument"];
    if (member.ends_with("workbook.xml")) return member;
    const bool is_other_workbook = member.ends_with(".bin") || book.archive.has("content.xml");
    book.archive.faults().fail("", is_other_workbook
                                       ? "the file is a workbook, but not of the kind .xlsx; save it as that, or as CSV"
                                       : "the file is a zip archive, but no .xlsx workbook; unpack it");
}

/// Each sheet that has cells, still without them, and its member.
std::vector<std::pair<Grid, std::string>> list_sheets(Book& book, const std::string& main, const Links& links) {
    std::vector<std::pair<Grid, std::string>> sheets;
    std::set<std::string> names;
    read_xml(book.archive, main, {[&](const Element& element) {
                 if (element.name == "workbookPr") book.from_1904 = book.from_1904 || element.is_set("date1904");
                 if (element.name == "calcPr") book.awaits_calculation = element.is_set("fullCalcOnLoad");
                 const auto link =
                     element.name == "sheet" ? links.by_id.find(std::string(element["id"])) : links.by_id.end();
                 if (link == links.by_id.end()) return;
                 const std::string name = without_escapes(element["name"]);
                 if (name.empty() || !names.insert(name).second)
                     book.archive.faults().fail("", "the workbook is damaged: its sheets have no names of their own");
                 book.budget.spend(100, 0);
                 sheets.emplace_back(
                     Grid{.name = name, .is_hidden = !element["state"].empty() && element["state"] != "visible"},
                     link->second);
             }});
    return sheets;
}

}  // namespace

std::vector<Grid> read_sheets(std::string_view bytes, Faults& faults) {
    Archive archive(bytes, faults);
    Book book{archive};
    const std::string main = main_member(book);
    Links links = links_of(book, main);
    if (archive.has(links.by_type["sharedStrings"])) read_shared_texts(book, links.by_type["sharedStrings"]);
    if (archive.has(links.by_type["styles"])) book.formats = read_number_formats(archive, links.by_type["styles"]);
    std::vector<Grid> grids;
    for (auto& [grid, member] : list_sheets(book, main, links)) {
        SheetReader reader(book, grid);
        read_xml(archive, member,
                 {[&](const Element& element) { reader.begin(element); },
                  [&](std::string_view name, std::string_view text) { reader.end(name, text); }});
        if (!grid.rows.empty()) grids.push_back(std::move(grid));
    }
    if (grids.empty()) faults.fail("", "the workbook is empty, expected a table");
    return grids;
}

}  // namespace isleplan::xlsx
