#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "model/fixed/change_cost.hpp"

namespace isleplan {

enum class Algorithm { memetic, ga };

/// The algorithm's name in options and files.
[[nodiscard]] std::string_view algorithm_name(Algorithm algorithm);
[[nodiscard]] Algorithm algorithm_named(std::string_view name);

/// An algorithm's version rises whenever a seed would give it another result than before.
[[nodiscard]] int search_version(Algorithm algorithm);

/// The GA's order of dispatch.
enum class Decoder { rounds, path };

/// The settings of a search that may differ from island to island.
struct Breeding {
    double crossover_rate = 0;
    double mutation_rate = 0;
    int elite = 0;
};

/// What decides how one island evolves.
struct SearchSettings {
    Algorithm algorithm = Algorithm::memetic;
    Objective objective = Objective::makespan;
    Decoder decoder = Decoder::rounds;
    std::uint64_t seed = 1;
    int population = 100;
    double crossover_rate = 0.8;
    double mutation_rate = 0.2;
    int elite = 1;
    std::optional<Schedule> start_from{};  ///< A valid schedule to found the islands on.
    std::vector<Breeding> by_island{};     ///< Unless it is empty, it overrides the rates and the elite.
    ChangeCost change_cost{};              ///< It needs a `start_from`.

    [[nodiscard]] Breeding breeding(int island) const {
        return by_island.empty() ? Breeding{crossover_rate, mutation_rate, elite} : by_island[island];
    }
};

/// What an algorithm does unless the user says otherwise.
struct Defaults {
    SearchSettings settings;
    int migration_interval = 1;                 ///< The length of an epoch.
    int migrants = 1;                           ///< The number sent along an edge.
    std::optional<std::int64_t> generations{};  ///< This and `stall` are the budget.
    std::optional<std::int64_t> stall{};
};

/// They depend on the shape of the instance and on the objective alone. Finding them may take a whole presolve.
[[nodiscard]] Defaults defaults_of(Algorithm algorithm, const Instance& instance, Objective objective);

/// The length of a control round, which depends on how long the algorithm's generations take.
[[nodiscard]] int round_generations(Algorithm algorithm);

}  // namespace isleplan
