#include "formats/xlsx/writer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <set>

#include "formats/cells/written_date.hpp"
#include "formats/text/characters.hpp"
#include "formats/text/scalars.hpp"
#include "formats/xlsx/xml.hpp"
#include "isleplan/model/errors.hpp"
#include "model/text/utf8.hpp"

namespace isleplan::xlsx {
namespace {

using tables::Cell;

constexpr std::string_view declaration = "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"yes\"?>\n";
constexpr std::string_view main_space = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
constexpr std::string_view link_space = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
constexpr std::string_view package_space = "http://schemas.openxmlformats.org/package/2006";

/// The places in `styles_xml`.
enum Style { heading_style = 1, text_style, number_style, day_style, minute_style, second_style };

constexpr std::string_view style_lists =
    R"(<numFmts count="3"><numFmt numFmtId="164" formatCode="yyyy\-mm\-dd"/>)"
    R"(<numFmt numFmtId="165" formatCode="yyyy\-mm\-dd\ hh:mm"/><numFmt numFmtId="166" formatCode="yyyy\-mm\-dd\ hh:mm:ss"/></numFmts>)"
    R"(<fonts count="2"><font><sz val="11"/><name val="Calibri"/></font>)"
    R"(<font><b/><sz val="11"/><name val="Calibri"/></font></fonts>)"
    R"(<fills count="3"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill>)"
    R"(<fill><patternFill patternType="solid"><fgColor rgb="FFE7E6E6"/></patternFill></fill></fills>)"
    R"(<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>)"
    R"(<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>)";

/// Headings and dates stand to the left like texts, and numbers keep off the cell to their right.
std::string styles_xml() {
    const auto style = [](int format, bool is_heading, std::string_view side) {
        return fmt::format(
            R"(<xf numFmtId="{}" fontId="{}" fillId="{}" borderId="0" xfId="0" applyNumberFormat="1" applyFont="1" )"
            R"(applyFill="1" applyAlignment="1"><alignment horizontal="{}" vertical="center" indent="1"/></xf>)",
            format, is_heading ? 1 : 0, is_heading ? 2 : 0, side);
    };
    std::string styles = style(0, true, "left") + style(49, false, "left") + style(0, false, "right");
    for (const int date_format : {164, 165, 166}) styles += style(date_format, false, "left");
    return fmt::format(
        R"({}<styleSheet xmlns="{}">{}<cellXfs count="7"><xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/>)"
        R"({}</cellXfs><cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>)",
        declaration, main_space, style_lists, styles);
}

/// As much of `text` as `units` of UTF-16 hold, in which spreadsheets count.
std::string_view first_units(std::string_view text, int units) {
    std::string_view rest = text;
    for (std::string_view next = rest; !next.empty() && (units -= take_character(next) > 0xffff ? 2 : 1) >= 0;)
        rest = next;
    return text.substr(0, text.size() - rest.size());
}

/// Gives each sheet a name that spreadsheets take: short, without some marks, and unique in any case.
class SheetNames {
public:
    std::string add(std::string title) {
        constexpr int longest = 31;
        std::ranges::replace_if(
            title, [](char letter) { return std::string_view("[]:*?/\\'").find(letter) != std::string_view::npos; },
            '_');
        std::string name(first_units(title, longest));
        while (!taken_.insert(folded(name)).second) {
            const std::string number = fmt::format(" ({})", ++clashes_ + 1);
            name = std::string(first_units(title, longest - static_cast<int>(number.size()))) + number;
        }
        return name;
    }

private:
    /// Letters of other alphabets may have two cases too, and so count as alike.
    static std::string folded(std::string_view name) {
        std::string key;
        while (!name.empty()) {
            const char32_t character = take_character(name);
            append_utf8(key, character >= 0x80 && character < 0x530 ? U'?' : character);
        }
        return lower_case(key);
    }

    std::set<std::string> taken_{"history"};
    int clashes_ = 0;
};

std::string column_letters(std::size_t place) {
    return (place < 26 ? "" : column_letters(place / 26 - 1)) + static_cast<char>('A' + place % 26);
}

/// A number or a date that a spreadsheet would change stays a text.
void append_cell(std::string& xml, const Cell& cell, const std::string& address, Style style_of_text) {
    constexpr std::size_t exact_digits = 15;
    constexpr int longest_text = 32'767;
    const auto out = std::back_inserter(xml);
    if (cell.kind == Cell::Kind::number && cell.text.size() <= exact_digits) {
        fmt::format_to(out, R"(<c r="{}" s="{}"><v>{}</v></c>)", address, +number_style, cell.text);
    } else if (cell.kind == Cell::Kind::date && cell.text >= "1900-03") {
        const auto style = day_style + std::ranges::count(cell.text, ':');
        fmt::format_to(out, R"(<c r="{}" s="{}"><v>{}</v></c>)", address, style, tables::serial_of_date(cell.text));
    } else if (first_units(cell.text, longest_text).size() == cell.text.size()) {
        fmt::format_to(out, R"(<c r="{}" s="{}" t="inlineStr"><is><t xml:space="preserve">{}</t></is></c>)", address,
                       +style_of_text, xml_text(cell.text));
    } else {
        throw InputError(fmt::format("the text {} is too long for a cell of a workbook", in_quotes(cell.text)));
    }
}

void append_row(std::string& xml, std::span<const Cell> cells, std::size_t number, Style style_of_text) {
    xml += fmt::format(R"(<row r="{}">)", number);
    for (std::size_t place = 0; place < cells.size(); ++place) {
        if (!cells[place].text.empty())
            append_cell(xml, cells[place], column_letters(place) + std::to_string(number), style_of_text);
    }
    xml += "</row>";
}

/// An Asian character is twice as wide.
std::size_t shown_width(std::string_view text) {
    std::size_t width = 0;
    while (!text.empty()) width += take_character(text) >= U'\u1100' ? 2 : 1;
    return width;
}

std::string column_widths(const Worksheet& sheet) {
    constexpr std::size_t widest = 60;
    constexpr std::size_t margin = 3;
    std::string xml;
    for (std::size_t place = 0; place < sheet.headings.size(); ++place) {
        std::size_t width = shown_width(sheet.headings[place]);
        for (const std::vector<Cell>& row : sheet.rows) width = std::max(width, shown_width(row[place].text));
        xml += fmt::format(R"(<col min="{0}" max="{0}" width="{1}" customWidth="1"/>)", place + 1,
                           std::min(width, widest) + margin);
    }
    return xml;
}

/// In a page's head, an ampersand starts a code.
std::string page_head(std::string_view title) {
    std::string head = "&L&14&B";
    for (const char letter : first_units(title, 100)) head.append(letter == '&' ? 2 : 1, letter);
    return xml_text(head);
}

std::string sheet_xml(const Worksheet& sheet) {
    if (std::ssize(sheet.rows) >= tables::most_sheet_rows) {
        throw InputError(fmt::format("the sheet {} would have {} rows, but a workbook allows {}",
                                     in_quotes(sheet.title), sheet.rows.size() + 1, tables::most_sheet_rows));
    }
    std::string xml = fmt::format(
        R"({}<worksheet xmlns="{}"><sheetPr><pageSetUpPr fitToPage="1"/></sheetPr><sheetViews><sheetView workbookViewId="0">)"
        R"(<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>)"
        R"(<sheetFormatPr defaultRowHeight="20" customHeight="1"/><cols>{}</cols><sheetData>)",
        declaration, main_space, column_widths(sheet));
    std::vector<Cell> headings;
    for (const std::string& heading : sheet.headings) headings.push_back({heading});
    append_row(xml, headings, 1, heading_style);
    for (std::size_t row = 0; row < sheet.rows.size(); ++row) append_row(xml, sheet.rows[row], row + 2, text_style);
    return xml += fmt::format(
               R"(</sheetData><printOptions gridLines="1"/>)"
               R"(<pageMargins left="0.5" right="0.5" top="0.9" bottom="0.7" header="0.4" footer="0.3"/>)"
               R"(<pageSetup paperSize="9" orientation="landscape" fitToHeight="0"/><headerFooter><oddHeader>{}</oddHeader>)"
               R"(<oddFooter>&amp;R&amp;P / &amp;N</oddFooter></headerFooter></worksheet>)",
               page_head(sheet.title));
}

std::string link_xml(std::string_view id, std::string_view type, std::string_view target) {
    return fmt::format(R"(<Relationship Id="{}" Type="{}/{}" Target="{}"/>)", id, link_space, type, target);
}

std::string links_xml(std::string_view links) {
    return fmt::format(R"({}<Relationships xmlns="{}/relationships">{}</Relationships>)", declaration, package_space,
                       links);
}

std::string type_xml(std::string_view member, std::string_view type) {
    return fmt::format(
        R"(<Override PartName="/xl/{}" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.{}+xml"/>)",
        member, type);
}

}  // namespace

void Worksheet::drop_empty_columns() {
    for (std::ptrdiff_t place = std::ssize(headings) - 1; place >= 0 && !rows.empty(); --place) {
        if (std::ranges::any_of(rows, [&](const std::vector<Cell>& row) { return !row[place].text.empty(); })) continue;
        headings.erase(headings.begin() + place);
        for (std::vector<Cell>& row : rows) row.erase(row.begin() + place);
    }
}

std::string workbook_bytes(std::span<const Worksheet> sheets) {
    std::string types = type_xml("workbook.xml", "sheet.main") + type_xml("styles.xml", "styles");
    std::string links = link_xml("styles", "styles", "styles.xml");
    std::string list;
    std::string repeated_headings;
    std::vector<Member> members;
    SheetNames names;
    for (std::size_t at = 0; at < sheets.size(); ++at) {
        const std::string member = fmt::format("worksheets/sheet{}.xml", at + 1);
        const std::string name = xml_text(names.add(sheets[at].title));
        types += type_xml(member, "worksheet");
        links += link_xml(fmt::format("rId{}", at + 1), "worksheet", member);
        list += fmt::format(R"(<sheet name="{0}" sheetId="{1}" r:id="rId{1}"/>)", name, at + 1);
        repeated_headings += fmt::format(
            R"(<definedName name="_xlnm.Print_Titles" localSheetId="{}">'{}'!$1:$1</definedName>)", at, name);
        members.emplace_back("xl/" + member, sheet_xml(sheets[at]));
    }
    members.insert(
        members.begin(),
        {{"[Content_Types].xml",
          fmt::format(
              R"({}<Types xmlns="{}/content-types"><Default Extension="xml" ContentType="application/xml"/>)"
              R"(<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>{}</Types>)",
              declaration, package_space, types)},
         {"_rels/.rels", links_xml(link_xml("rId1", "officeDocument", "xl/workbook.xml"))},
         {"xl/workbook.xml", fmt::format(R"({}<workbook xmlns="{}" xmlns:r="{}"><bookViews><workbookView/></bookViews>)"
                                         R"(<sheets>{}</sheets><definedNames>{}</definedNames></workbook>)",
                                         declaration, main_space, link_space, list, repeated_headings)},
         {"xl/_rels/workbook.xml.rels", links_xml(links)},
         {"xl/styles.xml", styles_xml()}});
    return zipped(members);
}

}  // namespace isleplan::xlsx
