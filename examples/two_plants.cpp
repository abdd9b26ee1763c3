#include <iostream>
#include <isleplan/model/builder.hpp>
#include <isleplan/run/solve.hpp>

int main() {
    using namespace isleplan;
    const MpiSession mpi;
    const Communicator ranks(MPI_COMM_WORLD);  // Any communicator will do.

    const OperationSpec turn{.name = "turn", .times = {{"lathe", 7}, {"centre", 5}}};
    const OperationSpec slot{.name = "slot", .times = {{"mill", 3}, {"centre", 4}}, .after = {"turn"}};
    const OperationSpec hob{.name = "hob", .times = {{"mill", 9}, {"centre", 6}}};
    const Instance instance = build_instance({
        .unit_load = 10,
        .plants = {{.name = "north", .machines = {"lathe", "mill"}, .transport = 5},
                   {.name = "south", .machines = {"centre"}}},
        .plant_transport = 50,
        .parts = {{.name = "shaft", .lot = 40, .operations = {turn, slot}},
                  {.name = "gear", .lot = 30, .operations = {hob}}},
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
