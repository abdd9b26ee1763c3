// Each operation in turn moves to the machine on which it adds least to the sum of a power of the loads. The power
// doubles from pass to pass, so that the sum turns from the total work into the highest load.
#include "search/memetic/founders/balance.hpp"

#include <algorithm>
#include <limits>

namespace isleplan::memetic {
namespace {

constexpr int most_squarings = 9;
constexpr int passes_for_each_power = 3;

/// Repeated squaring gives the same result on every computer, which the libraries' `pow` does not.
double raised(double base, int squarings) {
    for (; squarings > 0; --squarings) base *= base;
    return base;
}

/// The mode that adds least. `load` lacks the operation, and is measured in units of `1 / scale`.
const Mode& lightest_mode(std::span<const Mode> modes, const std::vector<Time>& load, double scale, int squarings) {
    const Mode* lightest = &modes.front();
    double least = std::numeric_limits<double>::infinity();
    for (const Mode& mode : modes) {
        // No chosen mode takes a load far above the highest, and the limit keeps the power finite.
        const double after = std::min(scale * static_cast<double>(load[mode.machine] + mode.duration), 3.0);
        const double added =
            raised(after, squarings) - raised(scale * static_cast<double>(load[mode.machine]), squarings);
        if (added < least || (added == least && mode.duration < lightest->duration)) {
            least = added;
            lightest = &mode;
        }
    }
    return *lightest;
}

}  // namespace

std::vector<MachineId> balanced_machines(const Problem& problem, const Skipped& skipped, Random& random) {
    std::vector<Time> load(problem.machine_count());
    for (MachineId machine = 0; machine < problem.machine_count(); ++machine)
        load[machine] = problem.available_from(machine);
    std::vector<const Mode*> chosen;
    for (OperationId operation = 0; operation < problem.operation_count(); ++operation) {
        if (skipped[operation]) continue;
        chosen.push_back(&*std::ranges::min_element(problem.modes(operation), {}, &Mode::duration));
        load[chosen.back()->machine] += chosen.back()->duration;
    }
    std::rotate(chosen.begin(), chosen.begin() + random.below(std::ssize(chosen)), chosen.end());
    for (int pass = 0; pass < most_squarings * passes_for_each_power; ++pass) {
        const double scale = 1 / static_cast<double>(std::ranges::max(load) + 1);
        for (const Mode*& mode : chosen) {
            load[mode->machine] -= mode->duration;
            mode = &lightest_mode(problem.modes(mode->operation), load, scale, 1 + pass / passes_for_each_power);
            load[mode->machine] += mode->duration;
        }
    }
    std::vector<MachineId> machine(problem.operation_count(), none);
    for (const Mode* mode : chosen) machine[mode->operation] = mode->machine;
    return machine;
}

}  // namespace isleplan::memetic
