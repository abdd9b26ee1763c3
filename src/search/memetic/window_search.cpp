#include "search/memetic/window_search.hpp"

#include <algorithm>
#include <array>
#include <atomic>
#include <iterator>
#include <numeric>
#include <utility>

#include "search/memetic/pieces/windows.hpp"
#include "search/memetic/problem/solution.hpp"
#include "search/memetic/tabu/job_shop/job_tabu.hpp"
#include "search/parallel_for.hpp"

namespace isleplan::memetic {
namespace {

using Order = std::vector<OperationId>;

/// The first `cut` operations of `early`, and then the others in the order of `late`.
Order spliced(const Order& early, const Order& late, std::size_t cut) {
    Order order(early.begin(), early.begin() + static_cast<std::ptrdiff_t>(cut));
    std::vector<bool> is_taken(early.size(), false);
    for (const OperationId operation : order) is_taken[operation] = true;
    std::ranges::copy_if(late, std::back_inserter(order), [&](OperationId operation) { return !is_taken[operation]; });
    return order;
}

class WindowSearch {
public:
    WindowSearch(const OffspringContext& context, const Island& island, const Halt& halt)
        : context_(context),
          tuning_(context.tuning_of(island)),
          island_(island),
          halt_(halt),
          random_(context.stream(island, 0)),
          graph_(*context.job_shop) {}

    Offspring run(int threads) && {
        const Individual& mother = *std::ranges::min_element(island_.population, {}, &Individual::score);
        Order order = solution_of(mother).order;
        Time makespan = mother.score.makespan;
        offspring_.parent_senders.push_back(mother.sender);
        for (const Individual& father : island_.population) {
            const bool either_is_migrant = father.sender != none || mother.sender != none;
            if (&father != &mother && either_is_migrant && splice(order, makespan, solution_of(father).order)) {
                offspring_.parent_senders.push_back(father.sender);
            }
        }
        graph_.load(order);
        order = improved_windows(threads);
        graph_.load(order);
        offspring_.individual = individual_of({std::move(order), mother.machine}, makespan_score(graph_.makespan()));
        offspring_.finished = !halt_();
        return std::move(offspring_);
    }

private:
    /// Relatives that were improved at different times add their gains if one's start is joined to the other's end.
    bool splice(Order& order, Time& makespan, const Order& other) {
        Order best;
        for (int cut = 1; cut <= tuning_.splice_cuts && !halt_(); ++cut) {
            const std::size_t place = order.size() * cut / (tuning_.splice_cuts + 1);
            for (Order& child : std::array{spliced(order, other, place), spliced(other, order, place)}) {
                graph_.load(child);
                if (graph_.makespan() >= makespan) continue;
                makespan = graph_.makespan();
                best = std::move(child);
            }
        }
        if (best.empty()) return false;
        order = std::move(best);
        return true;
    }

    /// The cuts and the size differ from one generation to the next, so that no cut is left as it is.
    Windows draw_windows() {
        const double depth =
            tuning_.least_window_depth * (1 + tuning_.window_depth_spread * random_.below(1024) / 1024);
        const int size =
            std::max(tuning_.least_window_operations, static_cast<int>(depth * context_.problem.machine_count()));
        return {graph_, random_.between(size / 3, size + size / 3), size};
    }

    Order improved_windows(int threads) {
        const Windows windows = draw_windows();
        const int count = std::min(windows.count(), tuning_.most_windows);
        const int first = random_.below(windows.count());
        Order order = windows.operations();
        std::atomic<std::int64_t> moves = 0;
        parallel_for(count, threads, halt_, [&](std::size_t task) {
            const int window = (first + static_cast<int>(task)) % windows.count();
            const JobShop shop = windows.shop_of(window);
            Order own(shop.operation_count);
            std::iota(own.begin(), own.end(), 0);
            Random random = context_.stream(island_, 1 + window);
            Effort effort(makespan_score(0), halt_);
            const double growth = 1 + static_cast<double>(island_.generation) / tuning_.window_doubling;
            const double size = shop.operation_count;
            effort.allow(static_cast<std::int64_t>(
                growth * std::min(tuning_.window_steps * size * size, tuning_.most_window_steps)));
            JobTabuSearch(shop, context_.problem.mean_duration(), tuning_, random, effort)
                .improve(own, graph_.makespan(), tuning_.window_patience * growth * size);
            windows.reorder(window, own, order);
            moves += effort.moves();
        });
        offspring_.evaluations = 1 + moves;
        return order;
    }

    const OffspringContext& context_;
    const Tuning& tuning_;
    const Island& island_;
    const Halt& halt_;
    Random random_;
    JobGraph graph_;
    Offspring offspring_;
};

}  // namespace

Offspring search_windows(const OffspringContext& context, const Island& island, int threads, const Halt& halt) {
    return WindowSearch(context, island, halt).run(threads);
}

}  // namespace isleplan::memetic
