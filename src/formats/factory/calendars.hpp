#pragma once

#include <array>
#include <map>
#include <string>
#include <vector>

#include "formats/tables/timescale.hpp"
#include "isleplan/model/builder.hpp"

namespace isleplan::tables {

[[nodiscard]] Form shifts_form();

/// Gathers calendars from the sheet of shifts, and from the rows of machines and workers. Their times are packed.
class Calendars {
public:
    explicit Calendars(const Timescale& timescale) : timescale_(timescale) {}

    /// Rows that agree in their calendar, machines and workers make one calendar.
    void add_shifts(const Sheet& sheet);
    /// Takes the `shifts` or the `calendar` in the row of a machine or a worker, as `kind` says. The sheet of shifts
    /// comes first.
    void add_member(const Sheet& sheet, const Row& row, Field kind, const std::string& name);

    [[nodiscard]] std::vector<CalendarSpec> take(Context& context) &&;

private:
    /// Returns the place of the calendar, and whether it is new.
    std::pair<std::size_t, bool> find_or_add(std::array<std::string, 3> key);
    void drop_unused_shifts(Context& context);
    void add_row(OpeningHours& hours, const Sheet& sheet, const Row& row) const;
    void add_weekly(OpeningHours& hours, const Sheet& sheet, const Row& row, const std::string& text) const;
    void add_span(OpeningHours& hours, const Sheet& sheet, const Row& row) const;

    const Timescale& timescale_;
    std::vector<CalendarSpec> calendars_;
    std::map<std::array<std::string, 3>, std::size_t> place_of_;
    bool is_any_named_ = false;  ///< Whether some machine or worker names its calendar.
};

}  // namespace isleplan::tables
