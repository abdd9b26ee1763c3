#include "formats/routing/ways.hpp"

#include <set>

#include "formats/cells/lists.hpp"
#include "formats/routing/columns.hpp"
#include "formats/text/scalars.hpp"
#include "model/limits.hpp"

namespace isleplan::tables {

WayReader::WayReader(const Sheet& sheet, std::vector<std::size_t> machine_columns, const Timescale& timescale,
                     const Resources& declared)
    : sheet_(sheet),
      machine_columns_(std::move(machine_columns)),
      timescale_(timescale),
      machine_lists_(sheet, Field::machine, declared.machines()),
      worker_lists_(sheet, Field::worker, declared.worker_names()) {}

std::vector<std::string> WayReader::machines(const Row& row) {
    std::vector<std::string> names = machine_lists_.of(row);
    if (names.size() > 1)
        sheet_.context().note("lists",
                              fmt::format("{} is read as {} machines to choose from, and so are all such lists",
                                          in_quotes(single_spaced(sheet_.text(row, Field::machine))), names.size()));
    if (!sheet_.has(Field::machines) && !sheet_.has(Field::alternative)) return names;
    const std::set<std::string> own(names.begin(), names.end());
    for (const Field field : {Field::machines, Field::alternative}) {
        for (std::string& other : sheet_.names(row, field)) {
            if (!own.contains(other)) names.push_back(std::move(other));
        }
    }
    return names;
}

std::vector<std::string> WayReader::workers(const Row& row) {
    return sheet_.is_filled(row, Field::worker) ? worker_lists_.of(row) : std::vector<std::string>();
}

std::int64_t WayReader::base_quantity(const Row& row) const {
    const std::string_view text = sheet_.text(row, Field::base_quantity);
    const std::optional<std::int64_t> named = is_figure(text) ? std::nullopt : basis_named(text);
    return named ? *named : sheet_.whole(row, Field::base_quantity, "a count of pieces", 1);
}

void WayReader::list_resources(Resources& resources) {
    for (const std::size_t place : machine_columns_)
        resources.add_machine(sheet_.heading(place).without_unit(), sheet_, {});
    has_decimal_commas_ = sheet_.grid().separator == ';';
    for (const Row* row : sheet_.rows()) {
        for (const std::string& worker : workers(*row)) resources.add_worker(worker);
        if (!machine_columns_.empty()) continue;
        if (sheet_.text(*row, Field::machine).empty())
            sheet_.report(*row, Field::machine, "found nothing, expected a name in every row");
        const std::vector<std::string> names = machines(*row);
        for (const std::string& machine : names) resources.add_machine(machine, sheet_, *row);
        if (names.size() == 1 && sheet_.text(*row, Field::time).find(',') != std::string_view::npos)
            has_decimal_commas_ = true;
    }
}

std::vector<Way> WayReader::ways_by_column(const Row& row) const {
    std::vector<Way> found;
    for (const std::size_t place : machine_columns_) {
        if (means_cannot(row[place].text)) continue;
        const Timescale::Work work = timescale_.work(sheet_, row, place, trimmed(row[place].text));
        if (work.time.ticks > 0) {
            found.push_back({sheet_.heading(place).without_unit(), {}, work});
        } else {
            sheet_.context().warn(
                "zero", sheet_.where(row) + ": a time of 0 is read as a machine that cannot do the operation");
        }
    }
    if (found.empty())
        sheet_.context().faults.add(sheet_.where(row),
                                    "found no time above 0, expected one under each machine that can do it");
    return found;
}

/// One time for all of a row's machines, or one for each.
std::vector<Timescale::Work> WayReader::times(const Row& row, std::size_t machines) const {
    const bool has_own = sheet_.is_filled(row, Field::time);
    if (has_own && sheet_.is_filled(row, Field::lot_time)) {
        const std::size_t other = sheet_.place(Field::lot_time);
        sheet_.context().warn(
            "lot time",
            fmt::format("{} is ignored in the rows that have a time for one piece; if it comes on top, {} reads it",
                        sheet_.column_label(other), sheet_.option_for("setup", other)));
    }
    const std::size_t place =
        sheet_.place(!has_own && sheet_.is_filled(row, Field::lot_time) ? Field::lot_time : Field::time);
    const std::string_view text = trimmed(row[place].text);
    std::vector<std::string> pieces = machines > 1 ? split_list(text, Marks::slashes) : std::vector<std::string>();
    if (pieces.size() == machines && is_figure(text) && !has_decimal_commas_) {
        sheet_.report(row, place,
                      fmt::format("found {}, which could be one time or one for each machine; write {} or {}; {}",
                                  in_quotes(text), with_point(text), pieces[0], pieces[1]));
    }
    if (pieces.size() != machines) pieces = split_list(text, Marks::sure);
    if (machines == 1 || pieces.size() != machines || split_length(text))
        return std::vector(machines, timescale_.work(sheet_, row, place, text));
    std::vector<Timescale::Work> found;
    for (const std::string& piece : pieces) found.push_back(timescale_.work(sheet_, row, place, piece));
    return found;
}

std::vector<Way> WayReader::ways_by_cell(const Row& row) {
    std::vector<std::string> names = machines(row);
    const std::vector<Timescale::Work> works = times(row, names.size());
    std::vector<Way> found;
    for (std::size_t at = 0; at < names.size(); ++at) found.push_back({std::move(names[at]), {}, works[at]});
    return found;
}

std::vector<Way> WayReader::ways(const Row& row) {
    std::vector<Way> found = machine_columns_.empty() ? ways_by_cell(row) : ways_by_column(row);
    if (sheet_.is_filled(row, Field::base_quantity)) {
        const std::int64_t pieces = base_quantity(row);
        for (Way& way : found) way.work.pieces = pieces;
    }
    const std::vector<std::string> names = workers(row);
    if (names.empty()) return found;
    sheet_.context().faults.require_at_most(sheet_.where(row), std::ssize(found) * std::ssize(names),
                                            limits::alternatives, "alternatives");
    std::vector<Way> staffed;
    for (const Way& way : found) {
        for (const std::string& worker : names) staffed.push_back({way.machine, worker, way.work});
    }
    return staffed;
}

}  // namespace isleplan::tables
