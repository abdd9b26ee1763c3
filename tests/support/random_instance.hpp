#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "isleplan/model/instance.hpp"
#include "model/random.hpp"

namespace isleplan::test {

/// Upper limits for random_instance.
struct Shape {
    int parts = 5;
    int operations_per_part = 5;
    int plants = 3;
    int machines_per_plant = 3;
    int alternatives = 3;
    Time time_scale = 1;  ///< Multiplies every time, to reach long horizons.
};

/// Draws valid instances that use every feature of the model in some seeds and lack it in others.
class RandomInstance {
public:
    RandomInstance(std::uint64_t seed, const Shape& shape) : random_{seed}, shape_(shape) {
        instance_.name = "random-" + std::to_string(seed);
        instance_.setup_mode = random_.chance(0.5) ? SetupMode::attached : SetupMode::detached;
        const int families = random_.between(1, 6);
        for (int family = 0; family < families; ++family) instance_.families.push_back("F" + std::to_string(family));
        instance_.setup_times = table(families);
        for (int left = random_.between(1, shape.plants); left > 0; --left) add_plant();
        instance_.plant_transport = table(static_cast<int>(instance_.plants.size()));
        for (int left = random_.between(1, shape.parts); left > 0; --left) add_part();
    }

    [[nodiscard]] const Instance& instance() const { return instance_; }

private:
    Time time(Time most) {
        return random_.chance(zero_share_) ? 0 : random_.between<Time>(1, most) * shape_.time_scale;
    }

    Table table(int size) {
        if (random_.chance(0.3)) return random_.chance(0.6) ? Table() : Table(time(30));
        std::vector<Time> cells(static_cast<std::size_t>(size) * size);
        for (Time& cell : cells) cell = time(30);
        return {size, cells};
    }

    void add_plant() {
        const auto plant = static_cast<PlantId>(instance_.plants.size());
        const int machines = random_.between(1, shape_.machines_per_plant);
        instance_.plants.push_back({"P" + std::to_string(plant), instance_.machine_count(), machines, table(machines)});
        for (int left = machines; left > 0; --left) {
            Machine machine{"M" + std::to_string(instance_.machine_count()), plant, 0, {}};
            if (random_.chance(0.2)) machine.available_from = time(60);
            if (random_.chance(0.15)) machine.setup_times = table(static_cast<int>(instance_.families.size()));
            instance_.machines.push_back(machine);
        }
    }

    void add_part() {
        Part part;
        part.name = "part" + std::to_string(instance_.part_count());
        part.lot = random_.between(1, 12);
        part.unit_load = random_.between(1, 8);
        part.release = random_.chance(0.3) ? time(60) : 0;
        part.first_operation = instance_.operation_count();
        part.operation_count = random_.between(1, shape_.operations_per_part);
        for (int left = part.operation_count; left > 0; --left) add_operation();
        add_precedences(part);
        instance_.parts.push_back(part);
    }

    void add_operation() {
        Operation operation;
        operation.name = "op" + std::to_string(instance_.operation_count());
        operation.part = instance_.part_count();
        operation.family = random_.below(static_cast<FamilyId>(instance_.families.size()));
        int wanted = random_.between(1, shape_.alternatives);
        for (MachineId machine = 0; machine < instance_.machine_count(); ++machine) {
            if (random_.below(instance_.machine_count() - machine) >= wanted) continue;
            operation.alternatives.push_back({machine, time(9)});
            --wanted;
        }
        instance_.operations.push_back(operation);
    }

    /// The precedences follow a hidden order, so they may point either way in the file.
    void add_precedences(const Part& part) {
        std::vector<OperationId> hidden;
        for (OperationId id = part.first_operation; id < part.end_operation(); ++id) hidden.push_back(id);
        random_.shuffle(hidden);
        const double density = random_.below(4) * 1.5 / (part.operation_count + 1);
        for (int later = 0; later < part.operation_count; ++later) {
            for (int earlier = 0; earlier < later; ++earlier) {
                if (random_.chance(density)) instance_.operations[hidden[later]].after.push_back(hidden[earlier]);
            }
        }
    }

    Random random_;
    Shape shape_;
    double zero_share_ = random_.below(3) * random_.below(3) * 0.15;
    Instance instance_;
};

inline Instance random_instance(std::uint64_t seed, const Shape& shape = {}) {
    return RandomInstance(seed, shape).instance();
}

}  // namespace isleplan::test
