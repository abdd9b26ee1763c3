#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/tables/header.hpp"

/// Tables as people keep them: under a title, with their own headings, with decimal commas, and above a total.
namespace isleplan::tables {

/// The rows under a header, and the field that each column is read as. A faulty cell adds a fault that names its line
/// and column, and gives a harmless value.
class Sheet {
public:
    /// `grid`, `form` and `context` must outlive it. The grid must have a row.
    Sheet(Grid& grid, Form form, Context& context);

    [[nodiscard]] Context& context() const { return context_; }
    [[nodiscard]] const Grid& grid() const { return grid_; }
    [[nodiscard]] Form form() const { return form_; }
    [[nodiscard]] const Header& header() const { return header_; }
    [[nodiscard]] const Heading& heading(std::size_t place) const { return header_.headings[place]; }
    [[nodiscard]] std::size_t width() const { return header_.headings.size(); }
    /// All but totals, remarks and the header again.
    [[nodiscard]] const std::vector<const Row*>& rows() const { return rows_; }

    [[nodiscard]] bool has(Field field) const { return match(field).has_value(); }
    [[nodiscard]] const std::optional<Match>& match(Field field) const {
        return matches_[static_cast<std::size_t>(field)];
    }
    /// The sheet must have the field.
    [[nodiscard]] std::size_t place(Field field) const { return match(field)->place; }
    /// What a column is read as, for people, or nothing if it is not read.
    [[nodiscard]] const std::string& use(std::size_t place) const { return uses_[place]; }
    [[nodiscard]] bool is_free(std::size_t place) const { return uses_[place].empty() && !header_.ignored[place]; }

    void assign(const Match& match);
    void drop(Field field);
    /// Marks a column as read, or says more exactly how.
    void set_use(std::size_t place, std::string use) { uses_[place] = std::move(use); }
    /// Gives a row the cell that another has at `place`.
    void copy_cell(const Row& from, const Row& to, std::size_t place);
    /// Finds the rows anew, after columns have changed their fields.
    void find_rows();
    /// Throws if a required column is missing.
    void require_form() const;

    /// The cell, which is empty if the sheet lacks the field.
    [[nodiscard]] std::string_view text(const Row& row, Field field) const;
    /// Whether the cell holds more than a placeholder.
    [[nodiscard]] bool is_filled(const Row& row, Field field) const;
    /// Whether some row has more than a placeholder there, and `holds` is true of the text of all such.
    [[nodiscard]] bool all_filled(std::size_t place, bool (*holds)(std::string_view)) const;
    [[nodiscard]] bool is_empty(std::size_t place) const;

    /// As written, and never empty without a fault.
    [[nodiscard]] std::string exact_name(const Row& row, Field field) const;
    /// The same, with single spaces.
    [[nodiscard]] std::string name(const Row& row, Field field) const;
    /// The cell's one name, or several, or none.
    [[nodiscard]] std::vector<std::string> names(const Row& row, Field field) const;
    [[nodiscard]] std::int64_t whole(const Row& row, Field field, std::string_view what, std::int64_t least) const;
    [[nodiscard]] bool yes(const Row& row, Field field) const;
    /// `number` with a point as its decimal mark, or nothing if it could hold a thousands separator.
    [[nodiscard]] std::optional<std::string> figure(std::string_view number, Cell::Kind kind) const;
    /// Adds a fault and returns false if the cell shows a failed formula, or one that was never calculated.
    bool check_value(const Row& row, std::size_t place) const;

    /// Such as `line 3`, or `sheet "orders", row 3`.
    [[nodiscard]] std::string where(const Row& row) const;
    /// Such as `column "Due date"`, and its sheet.
    [[nodiscard]] std::string column_label(std::size_t place) const;
    void report(const Row& row, std::size_t place, std::string_view message) const;
    void report(const Row& row, Field field, std::string_view message) const { report(row, place(field), message); }
    /// Adds a fault of the header.
    void report(std::string_view message) const;
    /// Such as `--column due="Due date"`.
    [[nodiscard]] std::string option_for(std::string_view name, std::size_t place) const;

private:
    [[nodiscard]] bool has_mass_as_weight() const;
    [[nodiscard]] bool is_remark(const Row& row) const;
    [[nodiscard]] bool is_total(const Row& row) const;
    [[nodiscard]] std::string find_decimal_marks() const;

    Grid& grid_;
    Form form_;
    Context& context_;
    Header header_;
    std::array<std::optional<Match>, field_count> matches_{};
    std::vector<std::string> uses_;
    std::vector<const Row*> rows_;
    /// The point and the comma, where some number shows them to be decimal marks. They are sought when first needed.
    mutable std::optional<std::string> marks_;
};

/// What a cell such as "yes", "x" or "FALSE" says, if it is one.
[[nodiscard]] std::optional<bool> yes_or_no(std::string_view text);

}  // namespace isleplan::tables
