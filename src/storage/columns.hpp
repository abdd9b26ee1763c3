#pragma once

#include <functional>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "model/score.hpp"
#include "storage/encoding.hpp"

// A list of records is stored as an array for each field. A layout names its columns once, in a function that takes
// either of these two, so that writing and reading cannot drift apart.
namespace isleplan {

/// The type that `field`, a member or a function, gives for a Row.
template <typename Row, typename Field>
using Stored = std::remove_cvref_t<std::invoke_result_t<Field, Row&>>;

template <typename Row>
class ColumnWriter {
public:
    ColumnWriter(const hdf5::Group& group, const std::vector<Row>& rows, Encoding encoding, hdf5::Shape shape)
        : group_(group), rows_(rows), encoding_(encoding), shape_(std::move(shape)) {}
    ColumnWriter(const hdf5::Group& group, const std::vector<Row>& rows, Encoding encoding = {})
        : ColumnWriter(group, rows, encoding, {rows.size()}) {}

    void operator()(const std::string& name, auto field) const { group_.add_array(name, column(field), shape_); }

    void times(const std::string& name, auto field) const { encoding_.add_times(group_, name, column(field), shape_); }

    void scores(Score Row::*field) const {
        times("makespan", [&](const Row& row) { return (row.*field).makespan; });
        if (encoding_.is_extended()) times("value", [&](const Row& row) { return (row.*field).value; });
    }

private:
    template <typename Field>
    [[nodiscard]] std::vector<Stored<Row, Field>> column(Field field) const {
        std::vector<Stored<Row, Field>> values;
        values.reserve(rows_.size());
        for (const Row& row : rows_) values.push_back(std::invoke(field, row));
        return values;
    }

    const hdf5::Group& group_;
    const std::vector<Row>& rows_;
    Encoding encoding_;
    hdf5::Shape shape_;
};

/// With no shape, the first column says how many rows there are.
template <typename Row>
class ColumnReader {
public:
    ColumnReader(const hdf5::Group& group, std::vector<Row>& rows, Encoding encoding = {}, hdf5::Shape shape = {})
        : group_(group), rows_(rows), encoding_(encoding), shape_(std::move(shape)) {}

    template <typename Field>
    void operator()(const std::string& name, Field field) {
        if (shape_.empty()) shape_ = {group_.length(name)};
        const auto column = group_.array<Stored<Row, Field>>(name, shape_);
        rows_.resize(column.size());
        for (std::size_t row = 0; row < column.size(); ++row) std::invoke(field, rows_[row]) = column[row];
    }

    void times(const std::string& name, auto field) { (*this)(encoding_.exact_name(name), field); }

    void scores(Score Row::*field) {
        times("makespan", [&](Row& row) -> Time& { return (row.*field).makespan; });
        times(encoding_.is_extended() ? "value" : "makespan", [&](Row& row) -> Time& { return (row.*field).value; });
    }

private:
    const hdf5::Group& group_;
    std::vector<Row>& rows_;
    Encoding encoding_;
    hdf5::Shape shape_;
};

}  // namespace isleplan
