#include "search/ga/decoder/batch_decoder.hpp"

#include <utility>
#include <vector>

#include "model/features.hpp"
#include "search/ga/decoder/dispatch.hpp"
#include "search/ga/decoder/plain_decoder.hpp"

namespace isleplan::ga {
namespace {

/// The vector kernel states the timing rule for itself.
bool suits_the_kernel(const Instance& instance, Objective objective) {
    using enum Feature;
    constexpr Features supported{machines,  routes,           free_routes,  alternatives, plant_choice, choices,
                                 setups,    initial_families, transport,    overlap,      releases,     busy_machines,
                                 due_dates, decimal_times,    weighted_sum, clock};
    return features_of(instance, objective).are_within(supported);
}

}  // namespace

DecoderTables::DecoderTables(const Instance& problem, Objective goal, std::size_t most_bytes, ChangeCost changes)
    : instance(problem),
      objective(goal),
      change_cost(std::move(changes)),
      choices(choice_tree(problem)),
      plans(problem, choices),
      precedences(problem),
      dispatch(change_cost.each == 0 && suits_the_kernel(problem, goal) ? make_dispatch_tables(problem, most_bytes)
                                                                        : std::nullopt) {
    if (!dispatch) blank.emplace(problem);
    if (!is_weighted_sum(goal)) return;
    for (const Part& part : problem.parts) costs.push_back(part_cost(part, goal));
}

void BatchDecoder::decode(std::span<Individual> batch) {
    const Instance& instance = tables_.instance;
    find_routes(tables_.precedences, batch, routes_);
    std::span<const Row> order = turns_.merge(routes_);
    if (instance.has_choices()) order = with_idle_turns(order, batch);
    if (tables_.dispatch) return dispatch(*tables_.dispatch, tables_.costs, order, batch);
    for (std::size_t lane = 0; lane < batch.size(); ++lane) {
        std::vector<OperationId> own_order;
        for (const Row& turn : order) {
            if (turn[lane] < instance.operation_count()) own_order.push_back(turn[lane]);
        }
        batch[lane].score = score_of(instance, dispatch_plainly(instance, *tables_.blank, std::move(own_order)),
                                     tables_.objective, tables_.change_cost);
    }
}

void BatchDecoder::mark_done(const Individual& individual, ChoiceId choice) {
    const Branch& branch =
        tables_.choices.branches[choice][tables_.plans.allowed_branch(choice, individual.branch[choice])];
    for (const OperationId operation : branch.operations) is_done_[operation] = 1;
    for (const ChoiceId inner : branch.choices) mark_done(individual, inner);
}

/// Puts an idle turn in place of each skipped operation, so that all lanes keep one length.
std::span<const Row> BatchDecoder::with_idle_turns(std::span<const Row> order, std::span<const Individual> batch) {
    const ChoiceTree& tree = tables_.choices;
    const OperationId idle = tables_.instance.operation_count();
    planned_order_.assign(order.begin(), order.end());
    is_done_.resize(idle);
    for (std::size_t lane = 0; lane < batch.size(); ++lane) {
        std::ranges::transform(tree.innermost, is_done_.begin(),
                               [](ChoiceId choice) { return choice == none ? 1 : 0; });
        for (const ChoiceId choice : tree.outer_first) {
            if (tree.outer[choice] == none) mark_done(batch[lane], choice);
        }
        for (Row& turn : planned_order_) turn[lane] = is_done_[turn[lane]] != 0 ? turn[lane] : idle;
    }
    return planned_order_;
}

}  // namespace isleplan::ga
