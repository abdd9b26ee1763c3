#include "search/memetic/job_shop/job_shop.hpp"

namespace isleplan::memetic {

JobShop job_shop_of(const Shop& shop) {
    using Length = JobShop::Length;
    JobShop whole{{}, {}, shop.operation_count()};
    for (const Part& part : shop.instance().parts) {
        JobShop::Route& route = whole.routes.emplace_back();
        route.margins.release = static_cast<Length>(part.release);
        route.steps.reserve(part.operation_count);
        for (const OperationId operation : any_route(shop.instance(), part)) {
            const Mode& mode = shop.modes(operation).front();
            route.steps.push_back({operation, mode.machine, static_cast<Length>(mode.duration)});
        }
    }
    for (MachineId machine = 0; machine < shop.machine_count(); ++machine) {
        whole.machines.push_back({.release = static_cast<Length>(shop.available_from(machine))});
    }
    return whole;
}

}  // namespace isleplan::memetic
