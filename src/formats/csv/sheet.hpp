#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "formats/csv/rows.hpp"
#include "isleplan/model/decimal.hpp"
#include "model/text/faults.hpp"

/// Tables as spreadsheets save them: under a title, with any separator, with decimal commas, and above a total.
namespace isleplan::csv {

struct Column {
    enum class Holds { name, number };

    std::string_view name;
    Holds holds = Holds::name;
    bool required = false;
    std::vector<std::string_view> other_names{};
};

/// The row that names the most required columns.
struct Header {
    Rows rows;                                     ///< The cursor that stands on it.
    std::vector<std::vector<std::size_t>> places;  ///< For each column, the cells that name it.
    std::vector<std::string_view> missing;
};

/// Returns nothing if `text` has no row at all.
[[nodiscard]] std::optional<Header> find_header(std::string_view text, std::span<const Column> columns);

/// `text` with a point for each comma.
[[nodiscard]] std::string with_point(std::string_view text);

/// Whether `cell` is a word such as "Total" or "Gear 17 total".
[[nodiscard]] bool is_total_label(std::string_view cell);

/// A cursor over the rows under a header. A cell is asked for by the place of its column in `columns`, and a faulty one
/// adds a fault that names its line and column.
class Sheet {
public:
    /// Throws if the header lacks a required column. A row that leaves the column `detail` empty may be a total.
    Sheet(Header header, std::span<const Column> columns, std::size_t detail, Faults& faults);

    /// Moves to the next row that is no total, no remark and not the header again, if there is one.
    bool advance();
    [[nodiscard]] const Header& header() const { return header_; }
    [[nodiscard]] const Rows& rows() const { return rows_; }
    [[nodiscard]] std::int64_t line() const { return rows_.line(); }
    [[nodiscard]] bool is_last_row() const { return !Rows(rows_).advance(); }
    [[nodiscard]] bool has(std::size_t column) const { return !header_.places[column].empty(); }
    [[nodiscard]] std::string_view cell(std::size_t column) const { return cell_in(rows_, column); }

    std::string name(std::size_t column);
    Decimal time(std::size_t column);
    std::int64_t whole(std::size_t column, std::string_view what, std::int64_t least);
    void report(std::size_t column, std::string_view message) { report(line(), column, message); }
    void report(std::int64_t row_line, std::size_t column, std::string_view message);

private:
    [[nodiscard]] std::string_view cell_in(const Rows& row, std::size_t column) const;
    [[nodiscard]] bool is_remark() const;
    [[nodiscard]] bool is_total() const;
    void check_header();
    void find_decimal_marks();
    /// The cell with a point as its decimal mark, or nothing if it could hold a thousands separator.
    std::optional<std::string> figure(std::size_t column);

    Header header_;
    std::span<const Column> columns_;
    std::size_t detail_;
    Faults& faults_;
    Rows rows_;
    std::string marks_;  ///< The point and the comma, where some number shows them to be decimal marks.
    bool marks_found_ = false;
};

}  // namespace isleplan::csv
