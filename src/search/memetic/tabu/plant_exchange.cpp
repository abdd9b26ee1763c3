#include "search/memetic/tabu/plant_exchange.hpp"

#include <algorithm>
#include <limits>
#include <utility>

namespace isleplan::memetic {
namespace {

constexpr int most_tries = 300;
constexpr int most_pairs = 3;
constexpr int tries_for_a_further_pair = 100;
constexpr double return_rate = 0.8;  ///< The share of the parts for which another comes back.

class Exchange {
public:
    Exchange(const Problem& problem, const Solution& solution)
        : problem_(problem),
          solution_(solution),
          before_(problem.operation_count()),
          after_(problem.operation_count()),
          own_(problem.operation_count()),
          machines_(problem.machine_count()) {
        std::vector<const Mode*> last(problem.part_count(), nullptr);
        for (const OperationId operation : solution.order) {
            const Mode& mode = problem.mode(operation, solution.machine[operation]);
            const Mode* const previous = std::exchange(last[problem.part(operation)], &mode);
            const Time lag = problem.timing().arrival(previous, mode).never_dry;
            before_[operation] = previous == nullptr ? lag : before_[previous->operation] + lag;
            own_[operation] = {&mode, modes_in(operation, plant_of(mode)).size() == 1};
        }
        for (const OperationId operation : solution.order) {
            const Mode& end = *last[problem.part(operation)];
            after_[operation] =
                before_[end.operation] + end.duration - before_[operation] - own_[operation].mode->duration;
        }
    }

    /// Starts again from the solution. Draws that lead nowhere are repeated only a few times.
    void draw(int pairs, Random& random) {
        drawn_ = own_;
        for (int left = 4 * pairs; left > 0 && pairs > 0; --left) {
            const Mode& one = *drawn_[random.one_of(solution_.order)].mode;
            const std::span<const Mode> modes = problem_.modes(one.operation);
            const PlantId target = plant_of(modes[random.below(modes.size())]);
            if (target == plant_of(one)) continue;
            if (random.chance(return_rate)) send_one_from(target, plant_of(one), random);
            send(problem_.part(one.operation), target);
            --pairs;
        }
    }

    /// The longest time that a machine needs for the operations which have no other in their plant, with the least
    /// that comes before and after one of them.
    [[nodiscard]] Time bottleneck() {
        std::ranges::fill(machines_, Load{});
        for (const OperationId operation : solution_.order) {
            const auto [mode, is_forced] = drawn_[operation];
            if (!is_forced) continue;
            Load& load = machines_[mode->machine];
            load = {load.work + mode->duration, std::min(load.before, before_[operation]),
                    std::min(load.after, after_[operation])};
        }
        Time longest = 0;
        for (const Load& load : machines_) {
            if (load.work > 0) longest = std::max(longest, load.before + load.work + load.after);
        }
        return longest;
    }

    [[nodiscard]] Solution result() const {
        Solution result = solution_;
        for (const OperationId operation : result.order) result.machine[operation] = drawn_[operation].mode->machine;
        return result;
    }

private:
    struct Choice {
        const Mode* mode = nullptr;  ///< Null for an operation that is skipped.
        bool is_forced = false;
    };

    struct Load {
        Time work = 0;
        Time before = std::numeric_limits<Time>::max();
        Time after = std::numeric_limits<Time>::max();
    };

    [[nodiscard]] PlantId plant_of(const Mode& mode) const { return problem_.timing().plant(mode.machine); }

    [[nodiscard]] std::span<const Mode> modes_in(OperationId operation, PlantId plant) const {
        const std::span<const Mode> near = problem_.modes_near(operation, plant);
        return plant_of(near.front()) == plant ? near : std::span<const Mode>();
    }

    void send_one_from(PlantId source, PlantId target, Random& random) {
        for (auto left = 4 * std::ssize(problem_.instance().plants); left > 0; --left) {
            const OperationId operation = random.one_of(solution_.order);
            if (plant_of(*drawn_[operation].mode) == source) return send(problem_.part(operation), target);
        }
    }

    /// Where plants are alike, each operation gets the twin of its machine.
    void send(PartId id, PlantId plant) {
        const Part& part = problem_.instance().parts[id];
        for (OperationId operation = part.first_operation; operation < part.end_operation(); ++operation) {
            const Mode* const mode = drawn_[operation].mode;
            const std::span<const Mode> there = modes_in(operation, plant);
            if (mode == nullptr || there.empty()) continue;
            const auto rank = static_cast<std::size_t>(mode - modes_in(operation, plant_of(*mode)).data());
            drawn_[operation] = {&there[std::min(rank, there.size() - 1)], there.size() == 1};
        }
    }

    const Problem& problem_;
    const Solution& solution_;
    std::vector<Time> before_;  ///< By operation, the time that its part needs before it with the shop to itself.
    std::vector<Time> after_;
    std::vector<Choice> own_;
    std::vector<Choice> drawn_;
    std::vector<Load> machines_;
};

}  // namespace

Solution exchanged_between_plants(const Problem& problem, const Solution& solution, Time to_beat, Random& random,
                                  Effort& effort) {
    Exchange exchange(problem, solution);
    int tries = 0;
    do {
        exchange.draw(1 + random.below(most_pairs + tries / tries_for_a_further_pair), random);
    } while (++tries < most_tries && exchange.bottleneck() >= to_beat);
    effort.spend(std::ssize(solution.order) * (steps::exchange_load + tries * steps::exchange_try));
    return exchange.result();
}

}  // namespace isleplan::memetic
