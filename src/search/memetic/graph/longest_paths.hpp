#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "isleplan/model/instance.hpp"

namespace isleplan::memetic {

/// An operation stands in two lines: its machine's sequence and its part's route.
enum Axis : std::uint8_t { on_machine, in_route };

constexpr Axis across(Axis axis) { return axis == on_machine ? in_route : on_machine; }

/// A value for each operation, and one more for `none`, which spares the kernels a branch.
template <typename Value>
class ByOperation {
public:
    explicit ByOperation(int operations, Value value = {}) : values_(operations + 1, value) {}
    Value& operator[](OperationId operation) { return values_.data()[std::ptrdiff_t{operation} + 1]; }
    const Value& operator[](OperationId operation) const { return values_.data()[std::ptrdiff_t{operation} + 1]; }
    [[nodiscard]] std::size_t size() const { return values_.size(); }

private:
    std::vector<Value> values_;
};

/// The two arcs on one side of an operation.
struct Arcs {
    std::array<OperationId, 2> other{none, none};
    std::array<Time, 2> length{0, 0};

    [[nodiscard]] Time shortest() const { return std::min(length[on_machine], length[in_route]); }
};

/// The longest path from each operation to one end of a graph, along the arcs on that side: heads, or tails.
/// A change of arcs leaves them stale. `sweep` is the plain way to mend that; `ripple` visits less but may give up.
class LongestPaths {
public:
    explicit LongestPaths(int operations) : arcs_(operations), length_(operations) {}

    [[nodiscard]] Time operator[](OperationId operation) const { return length_[operation]; }
    [[nodiscard]] const Arcs& arcs(OperationId operation) const { return arcs_[operation]; }
    /// The length of the longest path that begins with the arc on `axis`.
    [[nodiscard]] Time via(Axis axis, OperationId operation) const {
        return length_[arcs_[operation].other[axis]] + arcs_[operation].length[axis];
    }

    void set_arc(Axis axis, OperationId operation, OperationId other, Time length) {
        arcs_[operation].other[axis] = other;
        arcs_[operation].length[axis] = length;
        make_room(1);
        suspects_[suspect_count_++] = operation;
    }
    /// Removes an operation's own arcs. No other operation's arc may still lead to it.
    void clear_arcs(OperationId operation) { arcs_[operation] = {}; }

    [[nodiscard]] bool is_fresh() const { return suspect_count_ == 0; }
    /// The operations whose arcs have changed. Only they, and those whose paths pass through them, can be stale.
    [[nodiscard]] std::span<const OperationId> suspects() const { return {suspects_.data(), suspect_count_}; }

    /// Recomputes these operations in turn. They must include all stale ones, each after those that its arcs lead to.
    template <typename Iterator>
    void sweep(Iterator first, Iterator last) {
        for (; first != last; ++first) length_[*first] = recomputed(*first);
        suspect_count_ = 0;
    }

    /// Follows the changes from each suspect until they die out, and returns the number of visits. It gives up soon
    /// after `most_visits`. `opposite` has the same arcs, seen from their other ends.
    int ripple(const LongestPaths& opposite, int most_visits);

private:
    [[nodiscard]] Time recomputed(OperationId operation) const {
        return std::max(via(on_machine, operation), via(in_route, operation));
    }
    void make_room(std::size_t more) {
        if (suspect_count_ + more > suspects_.size()) [[unlikely]]
            suspects_.resize(2 * (suspect_count_ + more));
    }

    ByOperation<Arcs> arcs_;
    ByOperation<Time> length_;
    std::vector<OperationId> suspects_;  ///< It has spare room, so that `ripple` can append without a branch.
    std::size_t suspect_count_ = 0;
};

}  // namespace isleplan::memetic
