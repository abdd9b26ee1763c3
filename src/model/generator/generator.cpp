#include "isleplan/model/generator.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include "model/building/validation.hpp"
#include "model/generator/assemblies.hpp"
#include "model/generator/calendars.hpp"
#include "model/generator/shapes.hpp"
#include "model/generator/workers.hpp"
#include "model/limits.hpp"
#include "model/plans/plans.hpp"
#include "model/random.hpp"
#include "model/text/faults.hpp"

namespace isleplan {
namespace {

constexpr std::int64_t pieces_per_load = 10;
constexpr Time between_plants = 50;
constexpr Time longest_setup = 49;
constexpr double precedence_chance = 0.45;
/// Only so many earlier operations may be direct predecessors, which keeps huge parts linear in size.
constexpr int precedence_reach = 16;

struct Sizes {
    int parts = 0;
    int operations = 0;
    int plants = 0;
    int machines_per_plant = 0;
    int families = 0;  ///< 0 for one for each operation.
};

Sizes checked_sizes(const GeneratorSettings& settings) {
    Faults faults;
    const auto within = [&](std::string_view what, std::int64_t value, std::int64_t least, std::int64_t most) {
        faults.require_within(what, value, least, most);
        return static_cast<int>(std::clamp(value, least, most));
    };
    if (!(settings.choices >= 0 && settings.choices <= 1)) faults.add("--choices", "expected a share from 0 to 1");
    Sizes sizes;
    sizes.parts = within("--parts", settings.parts, 1, limits::operations);
    faults.throw_if_any();
    sizes.operations = within("--operations", settings.operations.value_or(settings.parts * 43 / 10), sizes.parts,
                              std::min(limits::operations, sizes.parts * limits::operations_per_part));
    sizes.plants =
        within("--plants", settings.plants.value_or(std::lround(0.7 * std::sqrt(sizes.parts))), 1, limits::machines);
    sizes.machines_per_plant =
        within("--machines-per-plant", settings.machines_per_plant, 1, limits::machines / sizes.plants);
    if (settings.families || sizes.operations > 250) {
        sizes.families = within("--families", settings.families.value_or(60), 1, limits::operations);
    }
    faults.throw_if_any();
    const std::int64_t rows = sizes.families > 0 ? sizes.families : sizes.operations;
    const std::int64_t transports = std::int64_t{sizes.plants} * sizes.machines_per_plant * sizes.machines_per_plant;
    faults.require_at_most("", rows * rows + transports, limits::table_entries, "setup and transport entries");
    return sizes;
}

/// A matrix with an empty diagonal.
template <typename Entry>
Table matrix(int size, Entry entry) {
    std::vector<Time> cells;
    cells.reserve(static_cast<std::size_t>(size) * size);
    for (int from = 0; from < size; ++from) {
        for (int to = 0; to < size; ++to) cells.push_back(from == to ? 0 : entry(from, to));
    }
    return {size, std::move(cells)};
}

void add_plants(Instance& instance, const Sizes& sizes) {
    for (PlantId plant = 0; plant < sizes.plants; ++plant) {
        instance.plants.push_back({fmt::format("P{}", plant + 1), instance.machine_count(), sizes.machines_per_plant,
                                   matrix(sizes.machines_per_plant, [](int a, int b) { return 5 + (a + b - 1) % 3; })});
        for (int left = sizes.machines_per_plant; left > 0; --left) {
            instance.machines.push_back({fmt::format("M{}", instance.machine_count() + 1), plant, 0, {}});
        }
    }
    instance.plant_transport = Table(between_plants);
}

/// Shares out the operations: 3 to 6 a part where the total allows it, else around the mean.
std::vector<int> part_sizes(const Sizes& sizes, Random& random) {
    const int mean = sizes.operations / sizes.parts;
    const bool usual = sizes.operations >= 3 * sizes.parts && sizes.operations <= 6 * sizes.parts;
    const int least = usual ? 3 : std::max(1, mean - 1);
    const int most = usual ? 6 : std::min<int>(mean + 2, limits::operations_per_part);
    std::vector<int> counts(sizes.parts, least);
    std::vector<PartId> open(sizes.parts);
    std::iota(open.begin(), open.end(), 0);
    for (int left = sizes.operations - least * sizes.parts; left > 0; --left) {
        PartId& part = open[random.below(open.size())];
        if (++counts[part] < most) continue;
        part = open.back();
        open.pop_back();
    }
    return counts;
}

std::vector<Alternative> draw_alternatives(int machines, Random& random) {
    std::vector<Alternative> drawn;
    for (const int wanted = std::min(machines, random.between(2, 4)); std::ssize(drawn) < wanted;) {
        const MachineId machine = random.below(machines);
        if (std::ranges::count(drawn, machine, &Alternative::machine) > 0) continue;
        drawn.push_back({machine, random.between<Time>(3, 15)});
    }
    std::ranges::sort(drawn, {}, &Alternative::machine);
    return drawn;
}

/// Appends an operation to the last part.
OperationId add_operation(Instance& instance, int families, Random& random) {
    const OperationId id = instance.operation_count();
    instance.operations.push_back({std::to_string(id + 1),
                                   instance.part_count() - 1,
                                   families > 0 ? random.below(families) : id,
                                   draw_alternatives(instance.machine_count(), random),
                                   {}});
    if (families == 0) instance.families.push_back(instance.operations.back().name);
    ++instance.parts.back().operation_count;
    return id;
}

/// Gives the last operation a second way: a chain of one to three operations that have about the same work together.
void add_second_way(Instance& instance, int families, Random& random) {
    const OperationId original = instance.operation_count() - 1;
    const int length = random.between(1, 3);
    std::vector<OperationId> chain;
    while (std::ssize(chain) < length) {
        const OperationId id = add_operation(instance, families, random);
        Operation& operation = instance.operations[id];
        operation.after = chain.empty() ? instance.operations[original].after : std::vector{chain.back()};
        for (Alternative& way : operation.alternatives) way.unit_time = (way.unit_time + length / 2) / length;
        chain.push_back(id);
    }
    instance.choices.push_back({{}, instance.part_count() - 1, {{original}, std::move(chain)}});
}

void add_part(Instance& instance, int steps, int families, double choices, Random& random) {
    instance.parts.push_back({fmt::format("part{}", instance.part_count() + 1), random.between(3, 7) * pieces_per_load,
                              pieces_per_load, 0, instance.operation_count(), 0});
    std::vector<std::vector<OperationId>> ends;  // For each step, the last operation of each of its ways.
    for (int step = 0; step < steps; ++step) {
        const OperationId id = add_operation(instance, families, random);
        std::vector<OperationId>& after = instance.operations[id].after;
        for (int earlier = std::max(0, step - precedence_reach); earlier < step; ++earlier) {
            if (random.chance(precedence_chance)) after.insert(after.end(), ends[earlier].begin(), ends[earlier].end());
        }
        ends.push_back({id});
        if (choices == 0 || !random.chance(choices)) continue;
        add_second_way(instance, families, random);
        ends.back().push_back(instance.operation_count() - 1);
    }
}

/// The dates are spread from a quarter of the latest up to it. A mean load counts only the first way of each choice.
void add_due_dates(Instance& instance, double factor, Random& random) {
    const Skipped skipped = skipped_by(instance, Picks(instance.choices.size(), 0));
    Time work = 0;
    for (OperationId id = 0; id < instance.operation_count(); ++id) {
        const Alternative quickest =
            std::ranges::min(instance.operations[id].alternatives, {}, &Alternative::unit_time);
        if (!skipped[id]) work += instance.part_of(id).lot * quickest.unit_time;
    }
    const auto latest = static_cast<Time>(factor * static_cast<double>(work) / instance.machine_count());
    for (Part& part : instance.parts) {
        part.due = random.between(latest / 4, latest);
        part.weight = random.between(1, 3);
    }
}

Instance draw_like_the_paper(const GeneratorSettings& settings, Random& random) {
    const Sizes sizes = checked_sizes(settings);
    Instance instance;
    instance.name = fmt::format("plants-{}x{}-seed{}", sizes.parts, sizes.operations, settings.seed);
    add_plants(instance, sizes);
    for (int family = 1; family <= sizes.families; ++family) instance.families.push_back(fmt::format("F{}", family));
    for (const int operations : part_sizes(sizes, random))
        add_part(instance, operations, sizes.families, settings.choices, random);
    instance.setup_times = matrix(static_cast<int>(instance.families.size()),
                                  [&](int /*from*/, int /*to*/) { return random.between<Time>(0, longest_setup); });
    return instance;
}

}  // namespace

Instance generate_instance(const GeneratorSettings& settings) {
    if (const double factor = settings.due_factor.value_or(0); !(factor >= 0 && factor <= 1000)) {
        Faults().fail("--due", "expected a factor from 0 to 1000");
    }
    Random random{settings.seed};
    Instance instance = settings.shape ? draw_shape(settings, random) : draw_like_the_paper(settings, random);
    if (settings.due_factor) add_due_dates(instance, *settings.due_factor, random);
    if (settings.calendars) add_calendars(instance, random);
    // Each has a stream of its own, so that it is the same with and without the other.
    if (Random own{settings.seed, 1}; settings.workers) add_workers(instance, own);
    if (Random own{settings.seed, 2}; settings.assemblies) add_assemblies(instance, own);
    // Second ways, calendars and workers may have taken it past a limit.
    if (instance.has_choices() || settings.calendars || settings.workers) validate(instance);
    return instance;
}

}  // namespace isleplan
