#pragma once

#include <string>
#include <string_view>

#include "formats/cells/grid.hpp"
#include "formats/tables/context.hpp"
#include "isleplan/formats/instance_file.hpp"
#include "isleplan/model/builder.hpp"

namespace isleplan::tables {

inline constexpr std::string_view routing_format = "routing";

/// How much a text looks like a routing table.
enum class Likeness {
    none,
    some,  ///< It is a table, or has some of the columns, and is best read as one if it fits no other format.
    sure,
};

[[nodiscard]] Likeness likeness_to_routing_table(std::string_view text, const Reading& reading);

/// Reads a CSV table that has a row for each machine that can do an operation, or throws an InputError.
[[nodiscard]] LoadedInstance read_routing_table(std::string_view text, const std::string& source, std::string name,
                                                const Reading& reading);

/// Drops all `needs` if they name no part at all, since they are bought material then.
void drop_bought_components(std::vector<PartSpec>& parts, Context& context);

/// The instance of a spec with packed times, with what `context` has to tell and any doubts about its names.
[[nodiscard]] LoadedInstance finish_reading(InstanceSpec spec, std::string_view format, std::string description,
                                            Context& context);

}  // namespace isleplan::tables
