#pragma once

#include <string>

#include "isleplan/model/builder.hpp"
#include "model/random.hpp"

namespace isleplan::test {

/// A job shop after Taillard, in which each part visits the machines M0, M1 and so on in a random order.
inline InstanceSpec job_shop_spec(int parts, int machines) {
    Random random{static_cast<std::uint64_t>(parts)};
    InstanceSpec spec{.plants = {{.name = "shop"}}};
    for (int machine = 0; machine < machines; ++machine)
        spec.plants[0].machines.push_back("M" + std::to_string(machine));
    while (std::ssize(spec.parts) < parts) {
        PartSpec part{.name = "J" + std::to_string(spec.parts.size()), .in_order = true};
        std::vector<std::string> route = spec.plants[0].machines;
        random.shuffle(route);
        for (const std::string& machine : route) {
            part.operations.push_back({part.name + machine, {{machine, random.between<Time>(1, 99)}}});
        }
        spec.parts.push_back(part);
    }
    return spec;
}

}  // namespace isleplan::test
