#include "search/memetic/network/objective/change_prices.hpp"

namespace isleplan::memetic::network {

ChangePrices::ChangePrices(const Network& network)
    : network_(network),
      each_(static_cast<double>(network.rules().change_cost())),
      first_changes_(network.changes()),
      on_machine_(each_ > 0 ? network.problem().operation_count() : 0),
      with_worker_(each_ > 0 ? network.problem().operation_count() : 0) {}

void ChangePrices::tally_old_lines(OperationId operation, Effort& effort) {
    old_ = network_.rules().old_place(operation);
    if (old_.machine >= 0) tally(on_machine, old_.machine, on_machine_, effort);
    if (old_.worker >= 0) tally(with_worker, old_.worker, with_worker_, effort);
}

void ChangePrices::tally(Axis axis, int line, ByOperation<Tally>& behind, Effort& effort) const {
    const auto old_rank = [&](OperationId one) { return network_.rules().old_rank_in(axis, line, one); };
    bool overtakes = false;
    for (OperationId one = network_.last(axis, line); one != none; one = network_.previous(axis, one)) {
        behind[one].overtakes = overtakes;
        overtakes |= old_rank(one) != none && old_rank(one) < old_.rank;
        effort.spend(2 * steps::walk);
    }
    behind[none] = {0, overtakes};
    int count = 0;
    for (OperationId one = network_.first(axis, line); one != none; one = network_.next(axis, one)) {
        if (old_rank(one) > old_.rank && !network_.is_changed(one)) ++count;
        behind[one].overtaken_by = count;
    }
}

int ChangePrices::added_by(const Insertion& insertion) const {
    const bool keeps_machine = insertion.mode->machine == old_.machine;
    const bool keeps_worker = insertion.worker != none && insertion.worker == old_.worker;
    const Tally machine = keeps_machine ? on_machine_[insertion.gaps[on_machine].before] : Tally{};
    const Tally worker = keeps_worker ? with_worker_[insertion.gaps[with_worker].before] : Tally{};
    const bool is_change =
        !keeps_machine || old_.loses_worker(insertion.worker) || machine.overtakes || worker.overtakes;
    return static_cast<int>(is_change) + std::max(machine.overtaken_by, worker.overtaken_by);
}

}  // namespace isleplan::memetic::network
