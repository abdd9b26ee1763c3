#include "cli/cp_sat.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>
#include <stdexcept>

#include "cli/process.hpp"
#include "cli/python_package.hpp"
#include "isleplan/formats/instance_file.hpp"
#include "isleplan/model/checker.hpp"
#include "model/score.hpp"
#include "model/timetable.hpp"

namespace isleplan::cli {
namespace {

constexpr const char* prove_package = "isleplan_prove";

std::string python_with_or_tools() {
    offer_bundled_package(prove_package);
    if (const auto python = python_with({prove_package, "ortools"})) return *python;
    throw InputError(
        "prove needs a Python 3 with OR-Tools; install it with\n"
        "  python3 -m pip install ortools\n"
        "in a virtual environment if need be, and activate that or set ISLEPLAN_PYTHON to its interpreter");
}

/// The package's __main__.py describes it.
std::string request_for(const Instance& instance, Objective objective, const Standing& known, int threads) {
    auto steps = nlohmann::json::array();
    for (const OperationId operation : known.schedule.by_start()) {
        const Booking& booking = known.schedule.bookings[operation];
        const Fixed* fixed = instance.fixed_of(operation);
        if (fixed == nullptr || !instance.is_fact(*fixed))
            steps.push_back({operation, booking.machine, booking.worker, booking.start});
    }
    const nlohmann::json request{{"instance", instance_to_json(instance)},
                                 {"objective", objective_name(objective)},
                                 {"ticks_per_unit", ticks_per_unit(instance.decimals)},
                                 {"bound", known.bound},
                                 {"threads", threads},
                                 {"steps", std::move(steps)}};
    return request.dump();
}

/// The solver may leave an operation later than it need be, so only its order and its choices are taken.
Schedule schedule_of(const Instance& instance, const nlohmann::json& steps) {
    std::vector<OperationId> order;
    std::vector<MachineId> machines(instance.operations.size(), none);
    std::vector<WorkerId> workers(instance.operations.size(), none);
    for (const nlohmann::json& step : steps) {
        const OperationId operation = order.emplace_back(step.at(0));
        machines.at(operation) = step.at(1);
        workers.at(operation) = step.at(2);
    }
    return earliest_schedule(instance, order, machines, workers);
}

[[noreturn]] void distrust(std::string_view finding) {
    throw std::logic_error(
        fmt::format("nothing is proved, because of a fault in Isleplan's CP-SAT model: {}", finding));
}

}  // namespace

Standing improved_by_cp_sat(const Instance& instance, Objective objective, Standing known, int threads,
                            const std::function<bool()>& should_stop) {
    const std::optional<std::string> output = output_of({python_with_or_tools(), "-m", prove_package},
                                                        request_for(instance, objective, known, threads), should_stop);
    if (!output) return known;
    const nlohmann::json answer = nlohmann::json::parse(*output);
    if (answer.contains("refusal"))
        throw InputError("this instance cannot be handed to CP-SAT: " + answer.at("refusal").get<std::string>());
    Schedule found = schedule_of(instance, answer.at("steps"));
    if (const auto broken = broken_rules(instance, found); !broken.empty()) distrust(broken.front());
    if (score_of(instance, found, objective) < score_of(instance, known.schedule, objective))
        known.schedule = std::move(found);
    known.bound = std::max(known.bound, answer.at("bound").get<Time>());
    if (known.bound > objective_value(instance, known.schedule, objective)) distrust("a schedule beats its bound");
    return known;
}

}  // namespace isleplan::cli
