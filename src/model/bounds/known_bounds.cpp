#include "model/bounds/known_bounds.hpp"

#include "model/bounds/lower_bound.hpp"

namespace isleplan {
namespace {

constexpr std::size_t most_known_size = 2'000'000;

/// About its memory, in numbers.
std::size_t size_of(const Instance& instance) {
    std::size_t size = instance.setup_times.cells().size();
    for (const Machine& machine : instance.machines)
        size += machine.setup_times ? machine.setup_times->cells().size() : 0;
    for (const Operation& operation : instance.operations) size += 32 + 2 * operation.alternatives.size();
    return size;
}

}  // namespace

Score KnownBounds::of(const Instance& instance, Objective objective) {
    for (const Known& known : known_) {
        if (known.objective == objective && known.instance == instance) return known.bound;
    }
    const Score bound = score_lower_bound(instance, objective);
    if (size_of(instance) > most_known_size) return bound;
    for (size_ += size_of(instance); size_ > most_known_size; known_.pop_front())
        size_ -= size_of(known_.front().instance);
    known_.push_back({instance, objective, bound});
    return bound;
}

}  // namespace isleplan
