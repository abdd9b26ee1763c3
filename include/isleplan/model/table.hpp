#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

namespace isleplan {

/// A moment or a duration, in the ticks of its instance: see Instance::decimals. A valid instance keeps every schedule
/// within 2^53.
using Time = std::int64_t;

/// Times between pairs of things: all alike, or each its own, with a row for `from` and a column for `to`.
class Table {
public:
    Table() = default;
    explicit Table(Time every_pair) : cells_{every_pair} {}
    /// `cells` holds `size` rows of `size` times each, with size >= 1.
    Table(int size, std::vector<Time> cells) : size_(size), cells_(std::move(cells)) {}

    [[nodiscard]] Time operator()(int from, int to) const {
        return is_matrix() ? cells_[static_cast<std::size_t>(from) * size_ + to] : cells_.front();
    }
    [[nodiscard]] bool is_matrix() const { return size_ > 0; }
    /// The number of rows, or 0 for one number.
    [[nodiscard]] int size() const { return size_; }
    /// The rows one after another, or the one number.
    [[nodiscard]] const std::vector<Time>& cells() const { return cells_; }
    [[nodiscard]] Time longest() const { return *std::max_element(cells_.begin(), cells_.end()); }

    bool operator==(const Table&) const = default;

private:
    int size_ = 0;
    std::vector<Time> cells_{0};
};

}  // namespace isleplan
