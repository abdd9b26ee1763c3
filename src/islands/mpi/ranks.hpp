#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "isleplan/islands/communicator.hpp"

namespace isleplan {

/// A communicator that is Isleplan's alone. Copies share it, and the last one frees it. All these calls are collective
/// and belong on the main thread. A rank that waits in one gives up its core. With one rank, none needs MPI.
class Ranks : public Communicator {
public:
    /// Makes a communicator of the same ranks, whose messages no receive of the caller's can match.
    [[nodiscard]] static Ranks duplicate(const Communicator& callers) { return part_of(callers, 0); }

    /// Makes a communicator of the ranks that give the same `group`, in their present order. It must not be negative.
    [[nodiscard]] Ranks split(int group) const { return part_of(*this, group); }

    void barrier() const;

    /// Returns the bytes that `root` gave, on every rank.
    [[nodiscard]] std::string broadcast(std::string bytes, int root = 0) const;

    /// Returns every rank's bytes on rank 0, and nothing elsewhere.
    [[nodiscard]] std::vector<std::string> gather(std::string bytes) const;

    /// This rank's element of the list that rank 0 gave.
    [[nodiscard]] std::string scatter(std::vector<std::string> bytes_by_rank) const;

    /// Replaces each value by its largest on any rank. It keeps calling `meanwhile` until the last rank has come.
    void take_largest(std::span<std::int64_t> values, const std::function<void()>& meanwhile) const;

    /// Runs `work`, which must not communicate. If it throws anywhere, every rank throws the message of the lowest
    /// rank that failed: as an InputError if it was one, and else as a std::runtime_error.
    void agree(const std::function<void()>& work) const;

private:
    explicit Ranks(MPI_Comm owned);
    [[nodiscard]] static Ranks part_of(const Communicator& whole, int group);

    std::shared_ptr<void> owner_;
};

}  // namespace isleplan
