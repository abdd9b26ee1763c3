#pragma once

#include <vector>

#include "formats/routing/resources.hpp"
#include "formats/routing/route.hpp"

namespace isleplan::tables {

struct Routings {
    std::vector<Route> routes{};
    bool has_after = false;  ///< Whether only `after` orders operations.

    /// Such as "operations in order, in minutes".
    [[nodiscard]] std::string description(const Timescale& timescale) const;
};

/// Reads a routing table in two steps, since its times can be read only once the file's timescale is settled.
class RoutingSheet {
public:
    /// Settles the columns, and adds those of times to `timescale`.
    RoutingSheet(Grid& grid, Timescale& timescale, Context& context);
    RoutingSheet(const RoutingSheet&) = delete;
    RoutingSheet& operator=(const RoutingSheet&) = delete;

    [[nodiscard]] const Sheet& sheet() const { return sheet_; }
    /// `resources` gains the machines and workers that it names.
    [[nodiscard]] Routings read(Resources& resources);

private:
    Sheet sheet_;
    const Timescale& timescale_;
    std::vector<std::size_t> machine_columns_;
};

}  // namespace isleplan::tables
