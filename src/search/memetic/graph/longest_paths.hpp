#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "isleplan/model/instance.hpp"

namespace isleplan::memetic {

/// An operation stands in two lines: its machine's sequence and its part's route. In a network it may also stand
/// in its worker's sequence.
enum Axis : std::uint8_t { on_machine, in_route, with_worker };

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

/// An operation whose longest path has changed, and the length that it had.
struct Retimed {
    OperationId operation = none;
    Time was = 0;
};

/// The longest path from each operation to one end of a graph, along the arcs on that side: heads, or tails.
/// A change of arcs leaves them stale. `sweep` is the plain way to mend that; `ripple` visits less but may give up.
class LongestPaths {
public:
    explicit LongestPaths(int operations) : arcs_(operations), length_(operations), before_sweep_(0) {}

    [[nodiscard]] Time operator[](OperationId operation) const { return length_[operation]; }
    [[nodiscard]] const Arcs& arcs(OperationId operation) const { return arcs_[operation]; }
    /// The length of the longest path that begins with the arc on `axis`.
    [[nodiscard]] Time via(Axis axis, OperationId operation) const {
        return length_[arcs_[operation].other[axis]] + arcs_[operation].length[axis];
    }

    void set_arc(Axis axis, OperationId operation, OperationId other, Time length) {
        arcs_[operation].other[axis] = other;
        arcs_[operation].length[axis] = length;
        suspect(operation);
    }
    void suspect(OperationId operation) {
        make_room(1);
        suspects_[suspect_count_++] = operation;
    }

    // These three are for a caller that re-times by itself.
    [[nodiscard]] Time recomputed(OperationId operation) const {
        return std::max(via(on_machine, operation), via(in_route, operation));
    }
    void set_arc_length(Axis axis, OperationId operation, Time length) { arcs_[operation].length[axis] = length; }
    void set_length(OperationId operation, Time length) {
        if (log_count_ == log_.size()) [[unlikely]]
            log_.resize(2 * log_count_ + 1);
        log_[log_count_] = {operation, std::exchange(length_[operation], length)};
        log_count_ += is_marked_ ? 1 : 0;
    }

    /// Removes an operation's own arcs. No other operation's arc may still lead to it.
    void clear_arcs(OperationId operation) { arcs_[operation] = {}; }

    [[nodiscard]] bool is_fresh() const { return suspect_count_ == 0; }
    /// The operations whose arcs have changed. Only they, and those whose paths pass through them, can be stale.
    [[nodiscard]] std::span<const OperationId> suspects() const { return {suspects_.data(), suspect_count_}; }

    /// Recomputes these operations in turn. They must include all stale ones, each after those that its arcs lead to.
    template <typename Iterator>
    void sweep(Iterator first, Iterator last) {
        if (is_marked_ && !log_before_sweep_) {
            before_sweep_ = length_;
            log_before_sweep_ = log_count_;
        }
        for (; first != last; ++first) length_[*first] = recomputed(*first);
        suspect_count_ = 0;
    }

    /// Follows the changes from each suspect until they die out, and returns the number of visits. It gives up soon
    /// after `most_visits`. `opposite` has the same arcs, seen from their other ends.
    int ripple(const LongestPaths& opposite, int most_visits);

    /// Takes the lengths for fresh, where nobody needs them.
    void ignore_suspects() { suspect_count_ = 0; }

    /// Remembers the present lengths, which must be fresh, until `go_back` restores them or `drop_mark` is called.
    void mark() {
        drop_mark();
        is_marked_ = true;
    }
    [[nodiscard]] bool is_marked() const { return is_marked_; }
    /// The arcs must be as they were at the mark.
    void go_back();
    void drop_mark() {
        is_marked_ = false;
        log_count_ = 0;
        log_before_sweep_.reset();
    }
    /// What ripples have changed since the mark.
    [[nodiscard]] std::span<const Retimed> log() const { return {log_.data(), log_count_}; }

private:
    void make_room(std::size_t more) {
        if (suspect_count_ + more > suspect_room_) [[unlikely]]
            grow(more);
    }
    void grow(std::size_t more);

    ByOperation<Arcs> arcs_;
    ByOperation<Time> length_;
    std::vector<OperationId> suspects_;  ///< It has spare room, so that `ripple` can append without a branch.
    std::size_t suspect_count_ = 0;
    std::size_t suspect_room_ = 0;

    bool is_marked_ = false;
    std::vector<Retimed> log_;  ///< It too has spare room.
    std::size_t log_count_ = 0;
    /// A sweep logs nothing, so the first one after the mark keeps a copy of all lengths and the size of the log.
    ByOperation<Time> before_sweep_;
    std::optional<std::size_t> log_before_sweep_;
};

}  // namespace isleplan::memetic
