#include "search/memetic/remainder_search.hpp"

#include <utility>

#include "search/memetic/problem/solution.hpp"

namespace isleplan::memetic {
namespace {

class RemainderSearch final : public Search {
public:
    RemainderSearch(const Instance& instance, SearchSettings settings, Score lower_bound,
                    const RemainderSearchMaker& make)
        : left_(instance, settings.objective, settings.change_cost),
          population_(settings.population),
          never_done_(instance.operation_count() - left_.instance().operation_count() -
                      static_cast<int>(left_.facts().size())) {
        if (left_.instance().parts.empty()) return;
        settings.objective = left_.objective();
        if (settings.start_from) settings.start_from = left_.from_source(*settings.start_from);
        inner_ = make(left_, std::move(settings), left_.from_source(lower_bound));
    }

    Advance advance(std::span<Island* const> islands, const Halt& halt) override {
        if (!inner_) return advance_with_no_choice(islands);
        std::vector<Island> translated;
        std::vector<Island*> addresses;
        for (const Island* island : islands) translated.push_back(translate(*island, &RemainderSearch::from_source));
        for (Island& island : translated) addresses.push_back(&island);
        Advance outcome = inner_->advance(addresses, halt);
        for (std::size_t at = 0; at < islands.size(); ++at)
            *islands[at] = translate(std::move(translated[at]), &RemainderSearch::in_source);
        if (outcome.unfinished_best) outcome.unfinished_best = in_source(*outcome.unfinished_best);
        return outcome;
    }

    [[nodiscard]] Schedule schedule(const Individual& individual) const override {
        const Individual own = from_source(individual);
        return left_.source_schedule(order_of(own), own.machine, own.worker);
    }

    [[nodiscard]] double diversity(const Island& island) const override {
        return inner_ ? inner_->diversity(translate(island, &RemainderSearch::from_source)) : 0;
    }

    [[nodiscard]] int tasks_per_island() const override { return inner_ ? inner_->tasks_per_island() : population_; }
    [[nodiscard]] bool takes_islands_in_turn() const override { return inner_ && inner_->takes_islands_in_turn(); }

private:
    using Translation = Individual (RemainderSearch::*)(const Individual&) const;

    /// The facts are the only schedule.
    [[nodiscard]] Advance advance_with_no_choice(std::span<Island* const> islands) const {
        for (Island* island : islands) {
            if (island->generation++ >= 0) continue;
            island->best = in_source(Individual{});
            island->population.assign(population_, island->best);
            island->evaluations = 1;
        }
        return {};
    }

    [[nodiscard]] Island translate(Island island, Translation translation) const {
        if (island.generation >= 0) island.best = (this->*translation)(island.best);
        for (Individual& member : island.population) member = (this->*translation)(member);
        return island;
    }

    /// The facts get the highest priorities, and what is never done the lowest.
    [[nodiscard]] Individual in_source(const Individual& own) const {
        const Instance& source = left_.source();
        Individual whole{left_.in_source(own.score), std::vector<Priority>(source.operations.size()),
                         std::vector<MachineId>(source.operations.size(), none), own.sender};
        if (!source.workers.empty()) whole.worker = whole.machine;
        Priority highest = source.operation_count();
        for (const OperationId fact : left_.facts()) {
            whole.priority[fact] = --highest;
            whole.machine[fact] = source.fixed_of(fact)->machine;
            if (!whole.worker.empty()) whole.worker[fact] = source.fixed_of(fact)->worker;
        }
        Priority lowest = 0;
        for (OperationId id = 0; id < source.operation_count(); ++id) {
            if (const OperationId left = left_.from_source(id); left != none) {
                whole.priority[id] = never_done_ + own.priority[left];
                whole.machine[id] = own.machine[left];
                if (!own.worker.empty()) whole.worker[id] = own.worker[left];
            } else if (whole.machine[id] == none) {
                whole.priority[id] = lowest++;
            }
        }
        return whole;
    }

    [[nodiscard]] Individual from_source(const Individual& whole) const {
        Individual own{left_.from_source(whole.score), {}, {}, whole.sender};
        for (OperationId id = 0; id < left_.instance().operation_count(); ++id) {
            own.priority.push_back(whole.priority[left_.in_source(id)] - never_done_);
            own.machine.push_back(whole.machine[left_.in_source(id)]);
            if (!whole.worker.empty()) own.worker.push_back(whole.worker[left_.in_source(id)]);
        }
        return own;
    }

    Remainder left_;
    int population_;
    int never_done_;
    std::unique_ptr<Search> inner_;  ///< There is none if nothing is left to decide.
};

}  // namespace

std::unique_ptr<Search> search_of_remainder(const Instance& instance, const SearchSettings& settings, Score lower_bound,
                                            const RemainderSearchMaker& make) {
    return std::make_unique<RemainderSearch>(instance, settings, lower_bound, make);
}

}  // namespace isleplan::memetic
