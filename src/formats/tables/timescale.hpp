#pragma once

#include <map>
#include <optional>
#include <utility>

#include "formats/tables/time_column.hpp"

namespace isleplan::tables {

/// The one unit and clock in which all times of a file are read. Add its columns, call `settle` or `adopt`, and then
/// read cells. A faulty cell adds a fault and gives 0.
class Timescale {
public:
    /// A bare date is its day's start, or its end.
    enum class Bound { start, end };

    struct Work {
        Decimal time;
        std::int64_t pieces = 1;  ///< How many it is for, or `whole_lot`.
    };

    explicit Timescale(Context& context) : context_(context) {}

    /// Adds the field's column, if the sheet has one.
    void add(Sheet& sheet, Field field, TimeColumn::Role role);
    /// In a matrix, the heading of the `corner` names the unit.
    void add(Sheet& sheet, std::size_t place, TimeColumn::Role role, std::optional<std::size_t> corner = {});

    /// Chooses the unit: `own_unit` if the file states one, else that of the operations' times, else minutes; or a
    /// finer one, if that keeps a time exact. Throws if a unit, the start or the order of day and month is missing.
    void settle(std::optional<TimeUnit> own_unit = {}, std::optional<std::int64_t> own_start = {});
    /// Takes the unit and the start of an instance, for its schedule.
    void adopt(const std::optional<Clock>& clock);

    [[nodiscard]] const std::optional<Clock>& clock() const { return clock_; }
    /// It is 0 if the file names none.
    [[nodiscard]] Seconds unit() const { return unit_; }

    /// `text` is the row's cell or a piece of it.
    [[nodiscard]] Work work(const Sheet& sheet, const Row& row, std::size_t place, std::string_view text) const;
    [[nodiscard]] Decimal length(const Sheet& sheet, const Row& row, std::size_t place) const;
    /// Only a `due` may be negative. Any other date before the start counts as 0.
    [[nodiscard]] Decimal moment(const Sheet& sheet, const Row& row, Field field, Bound bound = Bound::start) const;
    /// The same for a date and a time of day in two columns, if the cells are such.
    [[nodiscard]] std::optional<Decimal> moment(const Sheet& sheet, const Row& row, Field date,
                                                Field time_of_day) const;

private:
    [[nodiscard]] const TimeColumn& column(const Sheet& sheet, std::size_t place) const {
        return columns_.at({sheet.grid().name, place});
    }
    [[nodiscard]] std::set<Seconds> named_units(bool of_work_only) const;
    void settle_bare_unit();
    void refine_unit();
    void settle_clock(std::optional<std::int64_t> start);
    void settle_date_order();
    [[nodiscard]] std::optional<std::string> date_in_order(const WrittenDate& date, DateOrder order) const;
    [[nodiscard]] std::string date_example(const TimeColumn& column, const Row& row) const;
    void describe(const TimeColumn& column) const;
    void tell_of_doubts(const TimeColumn& column) const;
    [[nodiscard]] std::string_view doubt_about_moment(const TimeColumn& column, const Row& row, Field field) const;
    [[nodiscard]] Decimal converted(const TimeColumn& column, const Row& row, const Length& length,
                                    bool may_be_negative) const;
    [[nodiscard]] Decimal dated(const TimeColumn& column, const Row& row, const WrittenDate& date, Bound bound) const;

    Context& context_;
    std::map<std::pair<std::string, std::size_t>, TimeColumn> columns_;  ///< By sheet and place.
    std::map<std::string, std::vector<std::size_t>> unit_columns_;       ///< By sheet.
    Seconds unit_ = 0;
    Seconds bare_unit_ = 0;
    std::optional<Clock> clock_;
    DateOrder date_order_ = DateOrder::dmy;
};

}  // namespace isleplan::tables
