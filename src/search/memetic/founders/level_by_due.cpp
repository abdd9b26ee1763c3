// The parts come by due date, and each goes where it adds least to the sum of an exponential of the loads.
#include "search/memetic/founders/level_by_due.hpp"

#include <algorithm>
#include <limits>
#include <numeric>
#include <utility>

namespace isleplan::memetic {
namespace {

class Loads {
public:
    Loads(const Problem& problem, const Skipped& skipped, double tolerance)
        : problem_(problem),
          skipped_(skipped),
          scale_(1 / (tolerance * problem.mean_duration())),
          load_(problem.machine_count()),
          machine_(problem.operation_count(), none) {
        for (MachineId machine = 0; machine < problem.machine_count(); ++machine)
            load_[machine] = problem.timing().free(nullptr, machine);
    }

    /// The best of the plants in which the part's last operation can be done.
    PlantId best_plant(const Part& part) {
        std::pair best{std::numeric_limits<double>::infinity(), PlantId{none}};
        PlantId tried = none;
        for (const Mode& mode : problem_.modes(part.end_operation() - 1)) {
            const PlantId plant = problem_.timing().plant(mode.machine);
            if (std::exchange(tried, plant) == plant) continue;
            best = std::min(best, {add(part, plant), plant});
            for (const Mode* added : added_) load_[added->machine] -= added->duration;
        }
        return best.second;
    }

    /// With `none` for the plant, each operation goes to any.
    void send(const Part& part, PlantId plant) {
        add(part, plant);
        for (const Mode* added : added_) {
            machine_[added->operation] = added->machine;
            latest_ = load_[added->machine];
        }
    }

    [[nodiscard]] std::vector<MachineId> machines() && { return std::move(machine_); }

private:
    /// Repeated squaring gives the same result on every computer, which the libraries' `exp` does not.
    [[nodiscard]] double exponential(Time load) const {
        constexpr int squarings = 8;
        double result = std::clamp(1 + scale_ * static_cast<double>(load - latest_) / (1 << squarings), 0.0, 2.0);
        for (int left = squarings; left > 0; --left) result *= result;
        return result;
    }

    [[nodiscard]] double weight(const Mode& mode) const {
        return exponential(load_[mode.machine] + mode.duration) - exponential(load_[mode.machine]);
    }

    /// Returns what the part adds to the sum.
    double add(const Part& part, PlantId plant) {
        double sum = 0;
        added_.clear();
        for (OperationId operation = part.first_operation; operation < part.end_operation(); ++operation) {
            if (skipped_[operation]) continue;
            const std::span<const Mode> modes = problem_.modes_near(operation, plant);
            const Mode& best = *std::ranges::min_element(
                modes, {}, [&](const Mode& mode) { return std::pair(weight(mode), mode.duration); });
            sum += weight(best);
            load_[best.machine] += best.duration;
            added_.push_back(&best);
        }
        return sum;
    }

    const Problem& problem_;
    const Skipped& skipped_;
    double scale_;
    std::vector<Time> load_;
    Time latest_ = 0;  ///< The load that grew last. The exponentials count from it, which keeps them in range.
    std::vector<const Mode*> added_;
    std::vector<MachineId> machine_;
};

}  // namespace

std::vector<MachineId> machines_level_by_due(const Problem& problem, const Skipped& skipped, Grain grain,
                                             double tolerance) {
    std::vector<PartId> parts(problem.part_count());
    std::iota(parts.begin(), parts.end(), 0);
    std::ranges::stable_sort(parts, {},
                             [&](PartId id) { return std::pair(problem.cost(id).weight == 0, problem.cost(id).due); });
    Loads loads(problem, skipped, tolerance);
    for (const PartId id : parts) {
        const Part& part = problem.instance().parts[id];
        loads.send(part, grain == Grain::parts ? loads.best_plant(part) : none);
    }
    return std::move(loads).machines();
}

}  // namespace isleplan::memetic
