#pragma once

#include "search/memetic/network/insertions.hpp"
#include "search/memetic/objective/costs.hpp"

namespace isleplan::memetic::network {

/// What the changes to the old plan cost an annealer, and what each place for an operation would add to that.
class ChangePrices {
public:
    explicit ChangePrices(const Network& network);

    /// It counts from the changes that the network had at first, so that a huge price drowns nothing else.
    [[nodiscard]] Cost total() const { return each_ * (network_.changes() - first_changes_); }

    /// The other two are then about this unassigned operation.
    void look_at(OperationId operation, Effort& effort) {
        if (each_ > 0) tally_old_lines(operation, effort);
    }
    [[nodiscard]] Cost least_for(const Mode& mode) const {
        return old_.is_planned() && mode.machine != old_.machine ? each_ : 0;
    }
    /// It is exact, unless some would overtake it on the machine and others with the worker.
    [[nodiscard]] Cost of(const Insertion& insertion) const {
        return old_.is_planned() ? each_ * added_by(insertion) : 0;
    }

private:
    /// What a gap of the operation's old machine or worker holds for it.
    struct Tally {
        int overtaken_by = 0;  ///< Only those that are no change yet.
        bool overtakes = false;
    };

    void tally_old_lines(OperationId operation, Effort& effort);
    void tally(Axis axis, int line, ByOperation<Tally>& behind, Effort& effort) const;
    [[nodiscard]] int added_by(const Insertion& insertion) const;

    const Network& network_;
    double each_;
    int first_changes_;
    OldPlace old_;
    ByOperation<Tally> on_machine_;  ///< These two are by the operation ahead of the gap.
    ByOperation<Tally> with_worker_;
};

}  // namespace isleplan::memetic::network
