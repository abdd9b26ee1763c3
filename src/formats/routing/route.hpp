#pragma once

#include <string>
#include <vector>

#include "formats/routing/repeated.hpp"
#include "formats/tables/timescale.hpp"
#include "isleplan/model/builder.hpp"

namespace isleplan::tables {

/// What is asked of one part. Its times are packed.
struct OrderTerms {
    Repeated<std::int64_t> lot{}, unit_load{}, weight{}, hand_over{};
    Repeated<Time> release{}, due{};
    Repeated<bool> in_order{};

    /// `columns`, and then those of the terms that every kind of table heads alike.
    [[nodiscard]] static std::vector<Column> with_columns(std::vector<Column> columns);
    /// Adds the columns of moments to `timescale`.
    static void survey(Sheet& sheet, Timescale& timescale);
    void take(const Sheet& sheet, const Row& row, const std::string& part, const Timescale& timescale);
};

/// One way to do a step.
struct Way {
    std::string machine;
    std::string worker;  ///< It is empty unless the time is this worker's.
    Timescale::Work work;
};

struct Step {
    OperationSpec spec;  ///< It has no `times` yet, since they depend on the lot.
    std::string written_name;
    std::vector<Way> ways{};
};

/// How an item is made.
struct Route {
    std::string name;
    std::vector<Step> steps{};
    OrderTerms terms{};
};

/// The part that follows `route`. Where its lot does not divide a time for the whole lot, the lot counts as one piece,
/// or as one for each load. `in_order` holds unless the terms say otherwise.
[[nodiscard]] PartSpec part_of(Route route, bool in_order, Context& context);

}  // namespace isleplan::tables
