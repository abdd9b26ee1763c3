// Every operation has an estimated middle time. Two steps take turns until the estimates agree: each machine spreads
// its work evenly over the makespan, in the order of the estimates, and each route moves the times that result as
// little as it must to fit its own operations in.
#include "search/memetic/founders/paced_order.hpp"

#include <algorithm>
#include <utility>

namespace isleplan::memetic {
namespace {

/// The routes and the machines must each fill this share of the makespan, on average.
constexpr double least_route_share = 0.75;
constexpr int most_rounds = 16;

class Pacer {
public:
    Pacer(const Problem& problem, Time makespan)
        : problem_(problem),
          makespan_(static_cast<double>(makespan)),
          middle_(problem.operation_count()),
          load_(problem.machine_count()) {
        for (const Part& part : problem.instance().parts) {
            const std::vector<OperationId>& route = routes_.emplace_back(any_route(problem.instance(), part));
            const double stretch = makespan_ / (work_of(route) + 1);
            double before = 0;
            for (const OperationId operation : route) {
                middle_[operation] = stretch * (before + duration(operation) / 2);
                before += duration(operation);
                load_[machine(operation)] += duration(operation);
            }
        }
    }

    void take_round() {
        std::vector<double> done(load_.size(), 0);
        for (const OperationId operation : order()) {
            const MachineId own = machine(operation);
            middle_[operation] = (done[own] + duration(operation) / 2) * makespan_ / (load_[own] + 1);
            done[own] += duration(operation);
        }
        for (const std::vector<OperationId>& route : routes_) fit(route);
    }

    [[nodiscard]] Solution solution() const {
        Solution solution{order(), {}};
        for (OperationId id = 0; id < problem_.operation_count(); ++id) solution.machine.push_back(machine(id));
        return solution;
    }

private:
    [[nodiscard]] double duration(OperationId operation) const {
        return static_cast<double>(problem_.least_duration(operation));
    }
    [[nodiscard]] MachineId machine(OperationId operation) const { return problem_.modes(operation).front().machine; }

    [[nodiscard]] double work_of(const std::vector<OperationId>& route) const {
        double work = 0;
        for (const OperationId operation : route) work += duration(operation);
        return work;
    }

    /// The sort is stable and the estimates never fall along a route, so this respects the routes.
    [[nodiscard]] std::vector<OperationId> order() const {
        std::vector<OperationId> order;
        for (const std::vector<OperationId>& route : routes_) order.insert(order.end(), route.begin(), route.end());
        std::ranges::stable_sort(order, {}, [&](OperationId operation) { return middle_[operation]; });
        return order;
    }

    /// The time that a part has waited can only grow along its route, so neighbours that break this share their mean
    /// (isotonic regression).
    void fit(const std::vector<OperationId>& route) {
        struct Pool {
            double waited;
            int size;
        };
        std::vector<Pool> pools;
        double before = 0;
        for (const OperationId operation : route) {
            Pool pool{middle_[operation] - before - duration(operation) / 2, 1};
            before += duration(operation);
            for (; !pools.empty() && pools.back().waited > pool.waited; pools.pop_back()) {
                const Pool& last = pools.back();
                pool = {(last.waited * last.size + pool.waited * pool.size) / (last.size + pool.size),
                        last.size + pool.size};
            }
            pools.push_back(pool);
        }
        const double slack = std::max(0.0, makespan_ - before);
        auto operation = route.begin();
        before = 0;
        for (const Pool& pool : pools) {
            for (int left = pool.size; left > 0; --left, ++operation) {
                middle_[*operation] = before + duration(*operation) / 2 + std::clamp(pool.waited, 0.0, slack);
                before += duration(*operation);
            }
        }
    }

    const Problem& problem_;
    double makespan_;
    std::vector<std::vector<OperationId>> routes_;
    std::vector<double> middle_;  ///< By operation.
    std::vector<double> load_;    ///< By machine.
};

}  // namespace

std::optional<ScoredSolution> paced_solution(const Problem& problem, Time makespan, const Halt& halt) {
    const double mean_route = problem.mean_duration() * problem.operation_count() / problem.part_count();
    const double mean_load = problem.mean_duration() * problem.operation_count() / problem.machine_count();
    if (std::min(mean_route, mean_load) < least_route_share * static_cast<double>(makespan)) return std::nullopt;
    Pacer pacer(problem, makespan);
    for (int round = 0; round < most_rounds && !halt(); ++round) pacer.take_round();
    return scored(problem, pacer.solution());
}

}  // namespace isleplan::memetic
