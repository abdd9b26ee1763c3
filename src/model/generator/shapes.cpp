// Shops whose plants all have one machine of each kind, and whose parts have fixed routes through those kinds.
#include "model/generator/shapes.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <numeric>
#include <utility>

#include "model/limits.hpp"
#include "model/text/faults.hpp"

namespace isleplan {
namespace {

constexpr int most_steps = 6;
constexpr int usual_families = 8;
constexpr Time between_machines = 5;

struct Shape {
    std::string_view name;
    int plants = 0;
    int kinds = 0;
    Time between_plants = 120;
    std::pair<Time, Time> change_of_family{5, 40};
    std::int64_t unit_load = 10;
    bool has_stages = false;  ///< The first plant does the first step of every part, and no other.
};

constexpr std::array all_shapes{
    Shape{.name = "far-twins", .plants = 3, .kinds = 6, .between_plants = 900},
    Shape{.name = "campaigns", .plants = 2, .kinds = 5, .change_of_family = {150, 450}},
    Shape{.name = "stages", .plants = 4, .kinds = 4, .between_plants = 600, .has_stages = true},
    Shape{.name = "streaming", .plants = 2, .kinds = 6, .unit_load = 1}};

/// The shape that `settings` name, with their number of plants.
Shape checked_shape(const GeneratorSettings& settings) {
    Faults faults;
    const auto found = std::ranges::find(all_shapes, *settings.shape, &Shape::name);
    if (found == all_shapes.end()) {
        faults.fail("--shape", fmt::format("found {}, expected one of {}", in_quotes(*settings.shape),
                                           fmt::join(shape_names(), ", ")));
    }
    const auto refuse_if = [&](bool is_given, std::string_view option) {
        if (is_given) faults.add(option, "a shape sets this itself; give its size by --parts and --plants");
    };
    refuse_if(settings.operations.has_value(), "--operations");
    refuse_if(settings.machines_per_plant != GeneratorSettings{}.machines_per_plant, "--machines-per-plant");
    refuse_if(settings.choices != 0, "--choices");
    const std::int64_t plants = settings.plants.value_or(found->plants);
    const std::int64_t families = settings.families.value_or(usual_families);
    faults.require_within("--parts", settings.parts, 1, limits::operations / most_steps);
    faults.require_within("--plants", plants, found->has_stages ? 2 : 1, limits::machines / found->kinds);
    faults.require_within("--families", families, 1, limits::operations);
    faults.throw_if_any();
    faults.require_at_most("", families * families, limits::table_entries, "setup entries");
    faults.require_at_most("", settings.parts * most_steps * plants, limits::alternatives, "alternatives");
    Shape shape = *found;
    shape.plants = static_cast<int>(plants);
    return shape;
}

class ShapeDraw {
public:
    ShapeDraw(Shape shape, Random& random) : shape_(shape), random_(random) {}

    Instance draw(std::int64_t parts, int families) && {
        add_plants();
        add_setups(families);
        while (instance_.part_count() < parts) add_part();
        return std::move(instance_);
    }

private:
    void add_plants() {
        for (PlantId plant = 0; plant < shape_.plants; ++plant) {
            instance_.plants.push_back(
                {fmt::format("P{}", plant + 1), instance_.machine_count(), shape_.kinds, Table(between_machines)});
            for (int kind = 0; kind < shape_.kinds; ++kind) {
                instance_.machines.push_back({fmt::format("P{}M{}", plant + 1, kind + 1), plant, 0, {}});
                percent_.push_back(random_.between<Time>(85, 120));
            }
        }
        instance_.plant_transport = Table(shape_.between_plants);
    }

    void add_setups(int families) {
        const auto [least, most] = shape_.change_of_family;
        std::vector<Time> cells;
        for (FamilyId from = 0; from < families; ++from) {
            instance_.families.push_back(fmt::format("F{}", from + 1));
            for (FamilyId to = 0; to < families; ++to) cells.push_back(from == to ? 0 : random_.between(least, most));
        }
        instance_.setup_times = Table(families, std::move(cells));
    }

    void add_part() {
        instance_.parts.push_back({fmt::format("part{}", instance_.part_count() + 1),
                                   10 * random_.between<std::int64_t>(2, 5), shape_.unit_load, 0,
                                   instance_.operation_count(), 0});
        const auto family = static_cast<FamilyId>(random_.below(instance_.families.size()));
        std::vector<int> kinds(shape_.kinds);
        std::iota(kinds.begin(), kinds.end(), 0);
        random_.shuffle(kinds);
        if (shape_.has_stages) {
            add_step(family, {std::min(kinds[0], kinds[1]), std::max(kinds[0], kinds[1])});
            std::ranges::sort(kinds);
            std::erase_if(kinds, [&](int /*kind*/) { return random_.chance(0.15); });
        } else {
            kinds.resize(random_.between(4, shape_.kinds));
        }
        for (const int kind : kinds) {
            std::vector<MachineId> machines;
            for (PlantId plant = shape_.has_stages ? 1 : 0; plant < shape_.plants; ++plant)
                machines.push_back(plant * shape_.kinds + kind);
            add_step(family, machines);
        }
    }

    void add_step(FamilyId family, const std::vector<MachineId>& machines) {
        const int steps = ++instance_.parts.back().operation_count;
        Operation step{fmt::format("{}-{}", instance_.part_count(), steps), instance_.part_count() - 1, family, {}, {}};
        if (steps > 1) step.after.push_back(instance_.operation_count() - 1);
        const Time usual = random_.between<Time>(2, 12);
        for (const MachineId machine : machines)
            step.alternatives.push_back({machine, (usual * percent_[machine] + 50) / 100});
        instance_.operations.push_back(std::move(step));
    }

    Shape shape_;
    Random& random_;
    Instance instance_;
    std::vector<Time> percent_;  ///< By machine, its times as a percentage of the usual ones.
};

}  // namespace

std::vector<std::string> shape_names() {
    std::vector<std::string> names;
    for (const Shape& shape : all_shapes) names.emplace_back(shape.name);
    return names;
}

Instance draw_shape(const GeneratorSettings& settings, Random& random) {
    const Shape shape = checked_shape(settings);
    Instance instance =
        ShapeDraw(shape, random).draw(settings.parts, static_cast<int>(settings.families.value_or(usual_families)));
    instance.name = fmt::format("{}-{}-seed{}", shape.name, settings.parts, settings.seed);
    return instance;
}

}  // namespace isleplan
