// The manual's sample of choices, due dates and decimal times, with the other calls that the release added.

#include <iostream>
#include <isleplan/formats/instance_file.hpp>
#include <isleplan/model/builder.hpp>
#include <isleplan/model/checker.hpp>
#include <isleplan/model/objective.hpp>
#include <isleplan/run/solve.hpp>

int main() {
    using namespace isleplan;
    const MpiSession mpi;
    const Communicator ranks(MPI_COMM_WORLD);

    const PartSpec bush{.name = "bush",
                        .operations = {{.name = "grind", .times = {{"grinder", 625}}},
                                       {.name = "bore", .times = {{"lathe", 300}}},
                                       {.name = "hone", .times = {{"grinder", 150}}, .after = {"bore"}}},
                        .due = 400,
                        .weight = 2,
                        .choices = {{.name = "finish", .branches = {{"grind"}, {"bore", "hone"}}}}};
    const Instance instance = build_instance(
        {.plants = {{.name = "shop", .machines = {"grinder", "lathe"}}}, .parts = {bush}, .decimals = 2});
    const RunResult result = solve(instance, {{"objective", "tardiness"}, {"generations", 5}}, ranks);

    const Schedule& schedule = result.schedule;
    const bool is_right = broken_rules(instance, schedule).empty() && schedule.bookings[0].is_skipped() &&
                          branches_taken(instance, schedule) == std::vector{1} &&
                          finish_times(instance, schedule) == std::vector{result.makespan} &&
                          objective_value(instance, schedule, default_objective(instance)) == result.value.ticks &&
                          parse_instances(instance_to_json(instance), "bush.json")[0].instance.parts == instance.parts;
    if (!is_right) return 1;
    if (ranks.rank() != 0) return 0;
    std::cout << objective_name(result.objective) << ' ' << result.value << ", makespan "
              << result.in_units(result.makespan) << '\n';
}
