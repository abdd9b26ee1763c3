#include "search/memetic/tabu/job_shop/job_shop.hpp"

namespace isleplan::memetic {

JobShop job_shop_of(const Problem& problem) {
    using Length = JobShop::Length;
    JobShop whole{{}, {}, problem.operation_count()};
    for (const Part& part : problem.instance().parts) {
        JobShop::Route& route = whole.routes.emplace_back();
        route.ends.release = static_cast<Length>(part.release);
        route.steps.reserve(part.operation_count);
        for (const OperationId operation : any_route(problem.instance(), part)) {
            const Mode& mode = problem.modes(operation).front();
            route.steps.push_back({operation, mode.machine, static_cast<Length>(mode.duration)});
        }
    }
    for (MachineId machine = 0; machine < problem.machine_count(); ++machine) {
        whole.machines.push_back({.release = static_cast<Length>(problem.available_from(machine))});
    }
    return whole;
}

}  // namespace isleplan::memetic
