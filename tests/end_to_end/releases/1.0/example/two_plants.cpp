#include <iostream>
#include <isleplan/model/builder.hpp>
#include <isleplan/run/solve.hpp>

int main() {
    using namespace isleplan;
    const MpiSession mpi;
    const Communicator ranks(MPI_COMM_WORLD);  // Any communicator will do.

    const OperationSpec cut{.name = "cut", .times = {{"laser", 2}, {"punch", 3}}};
    const OperationSpec fold{.name = "fold", .times = {{"brake", 6}}, .after = {"cut"}};
    const OperationSpec pierce{.name = "pierce", .times = {{"laser", 4}, {"punch", 1}}};
    const Instance instance = build_instance({
        .unit_load = 12,
        .plants = {{.name = "dock", .machines = {"punch"}},
                   {.name = "ridge", .machines = {"laser", "brake"}, .transport = 8}},
        .plant_transport = 90,
        .parts = {{.name = "panel", .lot = 60, .operations = {cut, fold}},
                  {.name = "grille", .lot = 25, .operations = {pierce}}},
    });

    const RunResult result = solve(instance, {{"islands", 4}, {"generations", 20}}, ranks);

    if (ranks.rank() != 0) return 0;
    for (const OperationId operation : result.schedule.by_start()) {
        const Booking& booking = result.schedule.bookings[operation];
        std::cout << instance.operations[operation].name << " on " << instance.machines[booking.machine].name
                  << " from " << booking.start << " to " << booking.end << '\n';
    }
    std::cout << "makespan " << result.makespan << '\n';
}
