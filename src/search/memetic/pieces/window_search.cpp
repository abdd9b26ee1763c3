#include "search/memetic/pieces/window_search.hpp"

#include <algorithm>
#include <atomic>
#include <numeric>

#include "search/memetic/pieces/windows.hpp"
#include "search/memetic/tabu/job_shop/job_tabu.hpp"
#include "search/parallel_for.hpp"

namespace isleplan::memetic {
namespace {

constexpr struct {
    int least_depth = 10;  ///< A window's depth is its operations for each machine.
    int most_depth = 50;
    int least_operations = 300;  ///< No window is smaller, unless it is the first or the last.
    double steps = 10;           ///< For each of a window's operations squared.
    double most_steps = 1.5e8;
    double patience = 4;  ///< The turns without a new best that end a window's search, for each operation.
} tuning;

/// The cuts and the size differ from one call to the next, so that no cut is left as it is.
Windows draw_windows(const JobGraph& graph, int machines, Random& random) {
    const int size =
        std::max(tuning.least_operations, random.between(tuning.least_depth * machines, tuning.most_depth * machines));
    return {graph, random.between(size / 3, size + size / 3), size};
}

}  // namespace

WindowEffort search_windows(const JobShop& shop, double mean_duration, std::vector<OperationId>& order, double growth,
                            const std::function<Random(int)>& streams, int threads, const Halt& halt) {
    JobGraph graph(shop);
    graph.load(order);
    Random random = streams(0);
    const Windows windows = draw_windows(graph, static_cast<int>(shop.machines.size()), random);
    const int first = random.below(windows.count());
    order = windows.operations();
    std::atomic<std::int64_t> moves = 0;
    std::atomic<std::int64_t> steps = 0;
    parallel_for(std::min(windows.count(), most_windows), threads, halt, [&](std::size_t task) {
        const int window = (first + static_cast<int>(task)) % windows.count();
        const JobShop piece = windows.shop_of(window);
        std::vector<OperationId> own(piece.operation_count);
        std::iota(own.begin(), own.end(), 0);
        const double size = piece.operation_count;
        Random own_random = streams(1 + window);
        Effort effort(makespan_score(0), halt);
        effort.allow(growth * std::min(tuning.steps * size * size, tuning.most_steps));
        JobTabuSearch(piece, mean_duration / static_cast<double>(shop.unit), own_random, effort)
            .improve(own, graph.makespan(), tuning.patience * growth * size);
        windows.reorder(window, own, order);
        moves += effort.moves();
        steps += effort.spent();
    });
    return {moves, steps};
}

}  // namespace isleplan::memetic
