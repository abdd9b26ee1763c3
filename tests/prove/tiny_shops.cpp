// tiny_shops SEED prints a random shop with any feature, and its optimum of each objective by exhaustive search.
#include <iostream>
#include <string>

#include "isleplan/formats/instance_file.hpp"
#include "support/brute_force.hpp"
#include "support/random_factory.hpp"

int main(int argc, char** argv) {
    using namespace isleplan;
    if (argc != 2) return 2;
    const std::uint64_t seed = std::stoull(argv[1]);
    const test::Shape shape = seed % 7 == 0 ? test::one_tiny_part : test::tiny;
    const Instance instance = seed % 5 == 0 ? test::random_orders(seed, shape) : test::random_factory(seed, shape);
    std::cout << "{\"instance\":" << instance_to_json(instance);
    for (const Objective objective : test::all_objectives)
        std::cout << ",\"" << objective_name(objective)
                  << "\":" << test::brute_force_optimum(instance, objective).value;
    std::cout << "}\n";
}
