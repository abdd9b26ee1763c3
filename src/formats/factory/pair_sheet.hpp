#pragma once

#include <string>
#include <vector>

#include "formats/tables/timescale.hpp"

namespace isleplan::tables {

/// A time from one thing to another.
struct PairTime {
    std::string scope;  ///< The machine or plant that it holds for, or nothing.
    std::string from;   ///< With both this and `to` empty, it holds for every pair.
    std::string to;
    Time time = 0;  ///< It is packed.
    const Row* row = nullptr;
};

/// A sheet of setups or transport: a list with the columns from, to and time, or a matrix [from][to]. A list with a
/// machine or a plant in place of from and to has one time for all its pairs.
class PairSheet {
public:
    /// `scope` is the machine or the plant.
    PairSheet(Grid& grid, Field scope, Timescale& timescale, Context& context);
    PairSheet(const PairSheet&) = delete;
    PairSheet& operator=(const PairSheet&) = delete;

    [[nodiscard]] const Sheet& sheet() const { return sheet_; }
    [[nodiscard]] std::vector<PairTime> read() const;

private:
    void settle_list(Timescale& timescale);
    void settle_matrix(Timescale& timescale);
    void check_matrix(std::size_t corner) const;
    [[nodiscard]] std::string name(const Row& row, Field field) const;

    std::vector<Column> form_;
    Field scope_;
    Sheet sheet_;
    const Timescale& timescale_;
    std::vector<std::size_t> matrix_columns_;
};

}  // namespace isleplan::tables
