// Each operation or part in turn moves to where it adds least to the sum of a power of the loads. The power doubles
// from pass to pass, so that the sum turns from the total work into the highest load. A load counts as the moment at
// which its machine has done it.
#include "search/memetic/founders/balance.hpp"

#include <algorithm>
#include <limits>
#include <utility>

namespace isleplan::memetic {
namespace {

constexpr int most_squarings = 9;
constexpr int passes_for_each_power = 3;
/// Parts are too coarse to be levelled one at a time, so each pass also tries this many exchanges for each, up to a
/// limit.
constexpr int exchanges_per_part = 8;
constexpr int most_exchanges = 1'000;

class Balance {
public:
    Balance(const Problem& problem, const Skipped& skipped)
        : problem_(problem),
          load_(problem.machine_count()),
          chosen_(problem.operation_count(), nullptr),
          plant_(problem.part_count(), none) {
        for (MachineId machine = 0; machine < problem.machine_count(); ++machine)
            load_[machine] = problem.timing().free(nullptr, machine);
        for (OperationId operation = 0; operation < problem.operation_count(); ++operation) {
            if (!skipped[operation]) put(*std::ranges::min_element(problem.modes(operation), {}, &Mode::duration));
        }
    }

    void begin_pass(int squarings) {
        squarings_ = squarings;
        Time latest = 0;
        for (MachineId machine = 0; machine < problem_.machine_count(); ++machine)
            latest = std::max(latest, problem_.timing().end_moment(machine, load_[machine]));
        scale_ = 1 / static_cast<double>(latest + 1);
    }

    void move_operation(OperationId operation) {
        if (chosen_[operation] == nullptr) return;
        load_[chosen_[operation]->machine] -= chosen_[operation]->duration;
        put(*lightest(problem_.modes(operation)).second);
    }

    /// Tries the plants in which one of the part's operations can be done.
    void move_part(PartId part, Random& random) {
        const Part& own = problem_.instance().parts[part];
        PlantId tried = none;
        for (const Mode& mode : problem_.modes(own.first_operation + random.below(own.operation_count))) {
            const PlantId plant = problem_.timing().plant(mode.machine);
            if (std::exchange(tried, plant) != plant) try_plants({{part, plant}});
        }
    }

    void exchange(PartId one, PartId other) {
        if (plant_[one] != plant_[other]) try_plants({{one, plant_[other]}, {other, plant_[one]}});
    }

    [[nodiscard]] std::vector<MachineId> machines() const {
        std::vector<MachineId> machine(chosen_.size());
        std::ranges::transform(chosen_, machine.begin(),
                               [](const Mode* mode) { return mode == nullptr ? none : mode->machine; });
        return machine;
    }

private:
    /// Repeated squaring gives the same result on every computer, which the libraries' `pow` does not. The limit keeps
    /// the power finite.
    [[nodiscard]] double power(MachineId machine, Time load) const {
        double result = std::min(scale_ * static_cast<double>(problem_.timing().end_moment(machine, load)), 3.0);
        for (int left = squarings_; left > 0; --left) result *= result;
        return result;
    }

    /// What a mode that is not in the loads would add to the sum.
    [[nodiscard]] double weight(const Mode& mode) const {
        return power(mode.machine, load_[mode.machine] + mode.duration) - power(mode.machine, load_[mode.machine]);
    }

    [[nodiscard]] std::pair<double, const Mode*> lightest(std::span<const Mode> modes) const {
        std::pair best{std::numeric_limits<double>::infinity(), &modes.front()};
        for (const Mode& mode : modes) {
            const double added = weight(mode);
            if (std::pair(added, mode.duration) < std::pair(best.first, best.second->duration)) best = {added, &mode};
        }
        return best;
    }

    void put(const Mode& mode) {
        chosen_[mode.operation] = &mode;
        load_[mode.machine] += mode.duration;
    }

    /// Sends parts to plants, and takes that back unless it lowers the sum or a part had no plant yet.
    void try_plants(std::initializer_list<std::pair<PartId, PlantId>> sent) {
        double change = 0;
        left_.clear();
        for (const auto& [part, plant] : sent) {
            const Part& own = problem_.instance().parts[part];
            for (const Mode* mode : std::span(chosen_).subspan(own.first_operation, own.operation_count)) {
                if (mode == nullptr) continue;
                load_[mode->machine] -= mode->duration;
                change -= weight(*mode);
                left_.emplace_back(mode, plant);
            }
        }
        for (const auto& [mode, plant] : left_) {
            const auto [added, best] = lightest(problem_.modes_near(mode->operation, plant));
            change += added;
            put(*best);
        }
        if (change < 0 || plant_[sent.begin()->first] == none) {
            for (const auto& [part, plant] : sent) plant_[part] = plant;
            return;
        }
        for (const auto& [mode, plant] : left_) {
            load_[chosen_[mode->operation]->machine] -= chosen_[mode->operation]->duration;
            put(*mode);
        }
    }

    const Problem& problem_;
    std::vector<Time> load_;
    std::vector<const Mode*> chosen_;  ///< By operation; null for one that is skipped.
    std::vector<PlantId> plant_;       ///< By part.
    std::vector<std::pair<const Mode*, PlantId>> left_;
    double scale_ = 1;
    int squarings_ = 1;
};

}  // namespace

std::vector<MachineId> balanced_machines(const Problem& problem, const Skipped& skipped, Grain grain, Random& random,
                                         const Halt& halt) {
    Balance balance(problem, skipped);
    const int parts = problem.part_count();
    const int count = grain == Grain::parts ? parts : problem.operation_count();
    const int first = random.below(count);
    for (int pass = 0; pass < most_squarings * passes_for_each_power && !halt(); ++pass) {
        balance.begin_pass(1 + pass / passes_for_each_power);
        for (int done = 0; done < count; ++done) {
            const int next = (first + done) % count;
            grain == Grain::parts ? balance.move_part(next, random) : balance.move_operation(next);
        }
        for (int left = grain == Grain::parts ? std::min(exchanges_per_part * parts, most_exchanges) : 0; left > 0;
             --left) {
            const PartId one = random.below(parts);
            balance.exchange(one, random.below(parts));
        }
    }
    return balance.machines();
}

}  // namespace isleplan::memetic
