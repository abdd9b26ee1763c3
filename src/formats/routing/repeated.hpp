#pragma once

#include <fmt/format.h>

#include <optional>
#include <string>

#include "formats/tables/sheet.hpp"

namespace isleplan::tables {

/// A value that may stand in one of several rows or in all.
template <typename Value>
class Repeated {
public:
    /// Takes what `read` makes of the row's cell, unless that is empty. `owner` names what the value belongs to.
    void take(const Sheet& sheet, const Row& row, Field field, const std::string& owner, const auto& read) {
        if (!sheet.is_filled(row, field)) return;
        const Value found = read(field);
        if (!value_) {
            value_ = found;
            first_sheet_ = &sheet;
            first_row_ = &row;
        }
        if (*value_ == found) return;
        sheet.report(row, field,
                     fmt::format("found {}, but {} gives {} another {}; expected one value, or {}",
                                 in_quotes(sheet.text(row, field)), first_sheet_->where(*first_row_), in_quotes(owner),
                                 name_of(field), sheet.option_for(ignore_name, sheet.place(field))));
    }

    [[nodiscard]] const std::optional<Value>& value() const { return value_; }

private:
    std::optional<Value> value_;
    const Sheet* first_sheet_ = nullptr;
    const Row* first_row_ = nullptr;
};

}  // namespace isleplan::tables
