#pragma once

#include <string>
#include <utility>
#include <vector>

#include "storage/hdf5.hpp"

// A list of records is stored as an array for each field. A layout names its columns once, in a function that takes
// either of these two, so that writing and reading cannot drift apart.
namespace isleplan {

template <typename Row>
class ColumnWriter {
public:
    ColumnWriter(const hdf5::Group& group, const std::vector<Row>& rows, hdf5::Shape shape)
        : group_(group), rows_(rows), shape_(std::move(shape)) {}
    ColumnWriter(const hdf5::Group& group, const std::vector<Row>& rows) : ColumnWriter(group, rows, {rows.size()}) {}

    template <typename Number>
    void operator()(const std::string& name, Number Row::*field) const {
        std::vector<Number> column;
        column.reserve(rows_.size());
        for (const Row& row : rows_) column.push_back(row.*field);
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

    template <typename Number>
    void operator()(const std::string& name, Number Row::*field) {
        if (shape_.empty()) shape_ = {group_.length(name)};
        const std::vector<Number> column = group_.array<Number>(name, shape_);
        rows_.resize(column.size());
        for (std::size_t row = 0; row < column.size(); ++row) rows_[row].*field = column[row];
    }

private:
    const hdf5::Group& group_;
    std::vector<Row>& rows_;
    hdf5::Shape shape_;
};

}  // namespace isleplan
