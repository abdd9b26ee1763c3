#pragma once

#include <string>
#include <utility>
#include <vector>

#include "model/score.hpp"
#include "storage/hdf5.hpp"

// A list of records is stored as an array for each field. A layout names its columns once, in a function that takes
// either of these two, so that writing and reading cannot drift apart.
namespace isleplan {

// A number is stored as it is, and a score as its makespan.
auto to_stored(auto number) { return number; }
inline Time to_stored(Score score) { return score.makespan; }
void from_stored(auto stored, auto& number) { number = stored; }
inline void from_stored(Time stored, Score& score) { score = makespan_score(stored); }

template <typename Field>
using Stored = decltype(to_stored(Field{}));

template <typename Row>
class ColumnWriter {
public:
    ColumnWriter(const hdf5::Group& group, const std::vector<Row>& rows, hdf5::Shape shape)
        : group_(group), rows_(rows), shape_(std::move(shape)) {}
    ColumnWriter(const hdf5::Group& group, const std::vector<Row>& rows) : ColumnWriter(group, rows, {rows.size()}) {}

    template <typename Field>
    void operator()(const std::string& name, Field Row::*field) const {
        std::vector<Stored<Field>> column;
        column.reserve(rows_.size());
        for (const Row& row : rows_) column.push_back(to_stored(row.*field));
        group_.add_array(name, column, shape_);
    }

private:
    const hdf5::Group& group_;
    const std::vector<Row>& rows_;
    hdf5::Shape shape_;
};

/// With no shape, the first column says how many rows there are.
template <typename Row>
class ColumnReader {
public:
    ColumnReader(const hdf5::Group& group, std::vector<Row>& rows, hdf5::Shape shape = {})
        : group_(group), rows_(rows), shape_(std::move(shape)) {}

    template <typename Field>
    void operator()(const std::string& name, Field Row::*field) {
        if (shape_.empty()) shape_ = {group_.length(name)};
        const auto column = group_.array<Stored<Field>>(name, shape_);
        rows_.resize(column.size());
        for (std::size_t row = 0; row < column.size(); ++row) from_stored(column[row], rows_[row].*field);
    }

private:
    const hdf5::Group& group_;
    std::vector<Row>& rows_;
    hdf5::Shape shape_;
};

}  // namespace isleplan
