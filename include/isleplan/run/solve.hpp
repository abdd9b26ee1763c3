#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>

#include "isleplan/islands/communicator.hpp"
#include "isleplan/islands/stop.hpp"
#include "isleplan/model/changes.hpp"
#include "isleplan/model/errors.hpp"
#include "isleplan/model/objective.hpp"
#include "isleplan/run/load_instance.hpp"
#include "isleplan/run/options.hpp"

namespace isleplan {

struct RunProgress {
    std::int64_t generation = 0;
    Time best = 0;         ///< The makespan of the best schedule so far, in ticks.
    Time lower_bound = 0;  ///< A makespan that none can beat, in ticks.
    double evaluations_per_second = 0;
    std::optional<double> seconds_left;  ///< The time until the nearest budget that can be foreseen.
    Objective objective = Objective::makespan;
    Decimal value{};        ///< The best value of the objective so far, in the instance's own unit.
    Decimal value_bound{};  ///< A value that none can beat.
};

/// A schedule that is better than all before it.
struct RunBest {
    Schedule schedule;  ///< It has passed the checker.
    Decimal value;      ///< This and the makespan are in the instance's own unit.
    Decimal makespan;
    double seconds = 0;                           ///< Since the call began.
    std::shared_ptr<const Instance> replanned{};  ///< As in the RunResult.
};

/// The hooks by which a program follows or stops a run. Any may be left empty. The functions are called on rank 0
/// alone, and must not communicate.
struct RunObserver {
    std::function<void(const RunProgress&)> progress{};  ///< This is called at most ten times a second.
    std::function<void(const std::string&)> note{};      ///< What the run has decided, such as to resume.
    std::function<void(const std::string&)> warning{};   ///< Waste, options without effect, failed checkpoints.
    const std::atomic<bool>* interrupt = nullptr;        ///< Set it on any rank to save and stop with Stop::signal.
    /// This is called after each generation that has found one, on whichever rank. The last is as good as the result.
    std::function<void(const RunBest&)> new_best{};
};

/// How far a search has come to rest, which is all that is known where the lower bound is weak.
struct Settling {
    /// The search's time at its last better value. It is empty if the schedule to start from was never beaten.
    std::optional<double> last_gain_seconds{};
    int islands_at_best = 0;  ///< How many have reached the best value of any.
    Decimal worst_island{};   ///< The best value of the island that is furthest behind.
};

struct RunResult {
    Schedule schedule;  ///< The best one. It has passed the checker.
    Time makespan =
        0;  ///< This and the bound count ticks, which are the instance's unit unless its times have decimals.
    Time lower_bound = 0;
    std::int64_t generations = 0;
    std::int64_t evaluations = 0;
    double seconds = 0;  ///< The search's wall time, over all resumptions.
    Stop stop = Stop::running;
    std::int64_t seed = 0;
    int islands = 0;
    int ranks = 0;
    int threads = 0;  ///< The threads of rank 0.
    std::string out;  ///< The run file, or empty.
    Objective objective = Objective::makespan;
    Decimal value{};                       ///< The schedule's value of the objective, in the instance's own unit.
    Decimal value_bound{};                 ///< A value that no schedule can beat.
    int plant_moves = 0;                   ///< How often a lot goes from one plant to another in the schedule.
    std::optional<PlanChanges> changes{};  ///< How it differs from the schedule of `start-from`, if that was given.
    /// With `now` or `actuals`, the instance as it was solved, with its facts. The schedule counts this one's ticks.
    std::shared_ptr<const Instance> replanned{};
    Settling settling{};

    /// One of this result's times in the instance's own unit, such as `in_units(makespan)`.
    [[nodiscard]] Decimal in_units(Time ticks) const { return {ticks, value.decimals}; }
};

/// The search has ended, but a file could not be written. The result is not lost, and its `out` is empty
/// unless the run file was written.
class SaveError : public std::runtime_error {
public:
    SaveError(const std::string& message, RunResult found) : std::runtime_error(message), result(std::move(found)) {}

    RunResult result;
};

/// Starts or resumes a run, evolves it and saves it. Files are written only where `out` and `schedule` are given, and
/// only rank 0 opens any. `format`, `instance`, `quiet` and `json` do nothing here.
///
/// Collective, on the main thread: every rank passes the same instance, rank 0's options count, and every rank gets
/// the same result or throws the same exception. An InputError comes before any search and has changed no file.
[[nodiscard]] RunResult solve(const Instance& instance, const Options& options, const Communicator& communicator,
                              const RunObserver& observer = {});

}  // namespace isleplan
