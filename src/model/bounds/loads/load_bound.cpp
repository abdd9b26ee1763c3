// No resource's load exceeds its open time up to the makespan, so neither does any weighted sum of the loads. That sum
// is least when each operation takes the mode that weighs least, and each part the plan that then weighs least. Any
// weights give a valid bound. Raising a resource's weight whenever it is taken approaches the best one, the optimum of
// the linear relaxation.
#include "model/bounds/loads/load_bound.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "model/bounds/loads/machine_loads.hpp"
#include "model/bounds/rates.hpp"

namespace isleplan::bounds {
namespace {

constexpr std::int64_t most_load_steps = 1'500'000;
constexpr std::int64_t most_load_rounds = 600;
constexpr std::int64_t load_rounds_per_operation = 6;
constexpr int rounds_between_proofs = 8;
constexpr double lightest_weight = 1e-9;
constexpr double heaviest_weight = 1e100;

class WeightedLoads {
public:
    WeightedLoads(const Relaxation& shop, const Margins& margins, Time known)
        : shop_(shop),
          loads_(shop, margins),
          weights_(shop.modes.resources().size(), 0),
          first_heads_(weights_.size(), unbounded),
          growth_(weights_.size()),
          choices_(shop.instance.parts.size()),
          ways_(shop.instance.choices.size()),
          bound_(known) {
        for (int at = 0; at < shop.modes.size(); ++at) {
            const Mode& mode = shop.modes[at];
            weights_[mode.machine] = 1;  // A resource that can do nothing keeps the weight 0.
            if (mode.pool == none || shop.attendance(mode) == 0) continue;
            weights_[mode.pool] = 1;
            // The worker may have set an unattended machine up long before.
            const bool is_there = !shop.instance.machines[mode.machine].unattended;
            first_heads_[mode.pool] = std::min(first_heads_[mode.pool], is_there ? margins.head[at] : 0);
        }
        for (const ChoiceId choice : shop.tree.outer_first)
            choices_[shop.instance.choices[choice].part].push_back(choice);
        find_open_times();
    }

    [[nodiscard]] Time bound() const { return bound_; }
    [[nodiscard]] std::int64_t steps() const { return loads_.steps() + std::ssize(weights_); }

    /// Raises the bound to what the present weights prove.
    void prove() {
        double demand = 0;
        for_each_lightest([&](int mode) { demand += weight_of(mode); });
        for (std::size_t at = 0; at < weights_.size(); ++at) demand += weights_[at] * overhead(at);
        // This is more than all errors of rounding. No weight is above 1.
        const auto terms = static_cast<double>(shop_.instance.operations.size() + weights_.size() + 32);
        demand -= terms * 0x1p-48 * (terms * loads_.longest_time() + std::abs(demand));
        const Time proved = first_moment(bound_, [&](Time moment) {
            double supply = 0;
            for (std::size_t at = 0; at < weights_.size(); ++at) supply += weights_[at] * open_time(at, moment);
            return supply >= demand;
        });
        if (std::exchange(bound_, proved) < proved) find_open_times();
    }

    /// Deals the operations out, each to where it weighs least by then. A full load multiplies a weight by about
    /// e ^ `weight_rate`.
    void learn(double weight_rate, double load_rate) {
        for (std::size_t at = 0; at < weights_.size(); ++at)
            growth_[at] = weight_rate / std::max(open_times_[at] - overhead(at), open_times_[at] / 8 + 1);
        taken_.clear();
        for_each_lightest([&](int at) {
            const Mode& mode = shop_.modes[at];
            raise(mode.machine, loads_.load(at));
            if (mode.pool != none) raise(mode.pool, static_cast<double>(shop_.attendance(mode)));
            taken_.push_back(at);
        });
        const double heaviest = std::ranges::max(weights_);
        for (double& weight : weights_) weight = weight == 0 ? 0 : std::max(weight / heaviest, lightest_weight);
        loads_.learn(taken_, load_rate);
    }

private:
    /// A choice's lightest branch.
    struct Way {
        const Branch* branch = nullptr;
        double weight = 0;
    };

    [[nodiscard]] double open_time(std::size_t resource, Time moment) const {
        const Resource& own = shop_.modes.resources()[resource];
        return own.count * static_cast<double>(own.hours->open_before(moment));
    }

    void find_open_times() {
        open_times_.clear();
        for (std::size_t at = 0; at < weights_.size(); ++at) open_times_.push_back(open_time(at, bound_));
    }

    /// A resource that stays unused has no overhead, but is idle at least until the bound.
    [[nodiscard]] double overhead(std::size_t resource) const {
        if (resource >= shop_.instance.machines.size())
            return open_time(resource, std::min(first_heads_[resource], bound_));
        return std::min(loads_.overhead(static_cast<MachineId>(resource)), open_times_[resource]);
    }

    void raise(int resource, double load) {
        const double factor = 1 + std::clamp(growth_[resource] * load, -0.5, 1.0);
        weights_[resource] = std::clamp(weights_[resource] * factor, 0.0, heaviest_weight);
    }

    [[nodiscard]] double weight_of(int at) const {
        const Mode& mode = shop_.modes[at];
        const double of_pool =
            mode.pool == none ? 0 : weights_[mode.pool] * static_cast<double>(shop_.attendance(mode));
        return weights_[mode.machine] * loads_.load(at) + of_pool;
    }

    [[nodiscard]] int lightest_mode(OperationId operation) const {
        int lightest = none;
        double least = std::numeric_limits<double>::infinity();
        for (int mode = shop_.modes.first(operation); mode < shop_.modes.end(operation); ++mode) {
            const double weight = weight_of(mode);
            lightest = weight < least ? mode : lightest;
            least = std::min(least, weight);
        }
        return lightest;
    }

    /// The choices inside it must have their ways.
    [[nodiscard]] Way lightest_way(ChoiceId choice) const {
        Way lightest;
        for (const Branch& branch : shop_.tree.branches[choice]) {
            double weight = 0;
            for (const OperationId operation : branch.operations) weight += weight_of(lightest_mode(operation));
            for (const ChoiceId inner : branch.choices) weight += ways_[inner].weight;
            if (lightest.branch == nullptr || weight < lightest.weight) lightest = {&branch, weight};
        }
        return lightest;
    }

    void follow(ChoiceId choice, const auto& visit) const {
        for (const OperationId operation : ways_[choice].branch->operations) visit(lightest_mode(operation));
        for (const ChoiceId inner : ways_[choice].branch->choices) follow(inner, visit);
    }

    /// Visits the lightest mode of each operation of each part's lightest plan. `visit` may change the weights.
    void for_each_lightest(const auto& visit) {
        for (PartId id = 0; id < shop_.instance.part_count(); ++id) {
            const Part& part = shop_.instance.parts[id];
            for (OperationId operation = part.first_operation; operation < part.end_operation(); ++operation) {
                if (shop_.tree.is_certain(operation)) visit(lightest_mode(operation));
            }
            for (auto choice = choices_[id].rbegin(); choice != choices_[id].rend(); ++choice) {
                ways_[*choice] = lightest_way(*choice);
                if (shop_.tree.outer[*choice] == none) follow(*choice, visit);
            }
        }
    }

    const Relaxation& shop_;
    MachineLoads loads_;
    // These are by resource.
    std::vector<double> weights_;
    std::vector<Time> first_heads_;   ///< Only those of pools count.
    std::vector<double> open_times_;  ///< Up to the bound.
    std::vector<double> growth_;

    std::vector<std::vector<ChoiceId>> choices_;  ///< By part, each before those inside it.
    std::vector<Way> ways_;
    std::vector<int> taken_;
    Time bound_;
};

}  // namespace

Time load_bound(const Relaxation& shop, const Margins& margins, Time known) {
    WeightedLoads loads(shop, margins, known);
    loads.prove();
    const std::int64_t wanted = std::min(load_rounds_per_operation * shop.instance.operation_count(), most_load_rounds);
    const std::int64_t rounds = std::clamp<std::int64_t>(most_load_steps / loads.steps(), 2, wanted);
    FallingRate weight_rate(2, 0.01, rounds);
    FallingRate load_rate(1, 0.015, rounds);
    for (std::int64_t left = rounds; left-- > 0;) {
        loads.learn(weight_rate.next(), load_rate.next());
        if (left % rounds_between_proofs == 0) loads.prove();
    }
    return loads.bound();
}

}  // namespace isleplan::bounds
