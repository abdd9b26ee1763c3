#pragma once

#include <span>

#include "search/memetic/network/insertions.hpp"
#include "search/memetic/objective/costs.hpp"

namespace isleplan::memetic::network {

/// The question where an unassigned operation should go.
struct Return {
    std::span<const StaffedMode* const> modes;  ///< The quickest first.
    std::span<const Gap> route_gaps;            ///< Where it may stand in its route.
    std::span<const Place> vacated;             ///< What the ruin has left.
    Place banned;
    Time centre = 0;  ///< The moment around which the ruin lies.
    Cost room = 0;    ///< The most that it may add to the cost, without what it costs now.
};

/// All that the annealer asks about the objective, for the network that it works on.
class Costs {
public:
    virtual ~Costs() = default;

    /// Sets the temperature for one turn, as a multiple of the objective's own unit, and draws what it accepts.
    virtual Acceptance begin_turn(double heat, double share_spent) = 0;
    /// It is told of each change that stays.
    virtual void follow_move() {}

    [[nodiscard]] virtual Score score() const = 0;
    /// What is annealed: the objective, with terms that show the way on its plateaus.
    [[nodiscard]] virtual Cost cost() const = 0;
    [[nodiscard]] virtual Cost cost_of_work(Time work) const = 0;

    /// An operation on a path that decides the objective.
    [[nodiscard]] virtual OperationId any_critical(OperationId drawn) = 0;

    /// The best place. It has no mode if none is safe from cycles, or if none seems to fit the room.
    [[nodiscard]] virtual Place cheapest(const Return& wanted) = 0;
};

/// A random operation on a path that decides when `last` starts. `path` is scratch space.
[[nodiscard]] OperationId any_on_path_to(const Network& network, OperationId last, Random& random, Effort& effort,
                                         std::vector<OperationId>& path);

/// Visits the workers who are worth trying for `mode` at about `moment`. Of a large pool those are a few: whoever is at
/// its machine, whoever the ruin has set free or an old plan had, and some at random.
void for_each_candidate(const Network& network, const StaffedMode& mode, Time moment, std::span<const Place> vacated,
                        Random& random, auto visit) {
    constexpr int most = 4;
    const std::span<const WorkerId> pool = network.rules().pool(mode.pool);
    if (pool.size() <= most) {
        for (const WorkerId worker : pool) visit(worker);
        return;
    }
    std::array<WorkerId, most> chosen{};
    int count = 0;
    const auto offer = [&](WorkerId worker) {
        if (count == most || network.rules().pool(worker).data() != pool.data()) return;
        if (std::count(chosen.begin(), chosen.begin() + count, worker) == 0) visit(chosen.at(count++) = worker);
    };
    if (network.rules().change_cost() > 0) offer(std::max(network.rules().old_place(mode.operation).worker, none));
    offer(network.worker(network.running_at(on_machine, mode.machine, moment)));
    for (const Place& place : vacated) offer(place.worker);
    while (count < most) offer(random.one_of(pool));
}

}  // namespace isleplan::memetic::network
