#pragma once

#include <vector>

#include "formats/routing/name_lists.hpp"
#include "formats/routing/resources.hpp"
#include "formats/routing/route.hpp"

namespace isleplan::tables {

/// Reads the machines, workers and times in a row of a routing table.
class WayReader {
public:
    /// `machine_columns` are the places of the times, in a table with a column for each machine.
    WayReader(const Sheet& sheet, std::vector<std::size_t> machine_columns, const Timescale& timescale,
              const Resources& declared);

    /// Adds the machines and workers of all rows, in the table's order.
    void list_resources(Resources& resources);
    [[nodiscard]] std::vector<Way> ways(const Row& row);

private:
    [[nodiscard]] std::vector<std::string> machines(const Row& row);
    [[nodiscard]] std::vector<std::string> workers(const Row& row);
    [[nodiscard]] std::int64_t base_quantity(const Row& row) const;
    [[nodiscard]] std::vector<Way> ways_by_column(const Row& row) const;
    [[nodiscard]] std::vector<Way> ways_by_cell(const Row& row);
    [[nodiscard]] std::vector<Timescale::Work> times(const Row& row, std::size_t machines) const;

    const Sheet& sheet_;
    std::vector<std::size_t> machine_columns_;
    const Timescale& timescale_;
    NameLists machine_lists_;
    NameLists worker_lists_;
    bool has_decimal_commas_ = false;
};

}  // namespace isleplan::tables
