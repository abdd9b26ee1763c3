// Let every order have the shop to itself, but pay for the time that it holds machines and workers. A real schedule
// pays no more than all of their time is worth. So its value is at least what the orders' cheapest ways cost, lateness
// included, less that worth. Any prices give a valid bound. Good ones are learnt on a coarse grid of time, by raising
// them where the cheapest ways ask for more than there is. A fine grid then proves what they give.
#include "model/bounds/sums/price_bound.hpp"

#include <algorithm>
#include <cmath>

#include "model/bounds/rates.hpp"
#include "model/bounds/sums/cheapest_ways.hpp"
#include "model/limits.hpp"
#include "model/random.hpp"

namespace isleplan::bounds {
namespace {

constexpr int mark_count = 48;
constexpr std::int64_t most_cells_in_memory = 4'000'000;

/// How the steps are spent. A step is about one cell of an arc, or a third of a nanosecond.
struct PriceEffort {
    int coarse_cells = 0;
    int fine_cells = 0;
    int batches = 0;  ///< How often the prices change in a round.
    int rounds = 0;

    [[nodiscard]] bool is_of_use() const { return rounds >= 2 && fine_cells >= coarse_cells; }
};

/// A small shop is solved in milliseconds, so it gets few.
std::int64_t price_steps_for(std::int64_t operations) {
    constexpr std::int64_t most = 300'000'000;
    return std::min({10'000 * operations * operations, most / 2 + 150'000 * operations, most});
}

PriceEffort effort_for(const PricedShop& priced, std::int64_t stations) {
    const Relaxation& shop = priced.shop;
    const bool pauses = !shop.instance.calendars.empty();
    // These are the steps for one cell.
    const std::int64_t of_orders = priced.graph.arc_count() * (pauses ? 6 : 1) + 4 * std::ssize(priced.graph.nodes());
    const std::int64_t of_prices = 16 * (stations + std::ssize(shop.modes.resources()));
    const std::int64_t of_hours = pauses ? 200 * std::ssize(shop.hours.all()) : 0;
    std::int64_t rows = 2 * stations;
    for (const Order& order : priced.orders) rows = std::max(rows, std::ssize(order.nodes));

    const std::int64_t steps = price_steps_for(shop.instance.operation_count());
    const std::int64_t batches =
        std::min(std::max<std::int64_t>(of_orders / of_prices / 5, 4), std::ssize(priced.orders));
    const std::int64_t cells_and_rounds = steps / (of_orders + batches * of_prices);
    const std::int64_t coarse = std::clamp<std::int64_t>(cells_and_rounds / 40, 32, 128);
    const std::int64_t fine = std::min(steps / 2 / (of_orders + of_prices + of_hours), most_cells_in_memory / rows);
    return {.coarse_cells = static_cast<int>(coarse),
            .fine_cells = static_cast<int>(std::min<std::int64_t>(fine, 4096)),
            .batches = static_cast<int>(batches),
            .rounds = static_cast<int>(std::min<std::int64_t>(cells_and_rounds / coarse, 150))};
}

void learn_prices(const PricedShop& priced, Span time, const PriceEffort& effort, CapacityPrices& prices) {
    CheapestWays ways(priced, {priced.shop, priced.graph, time, effort.coarse_cells, TimeGrid::Rounding::nearest},
                      prices);
    std::vector<const Order*> orders;
    double all_work = 0;
    for (const Order& order : priced.orders) {
        orders.push_back(&order);
        all_work += order.work + 1;
    }
    Random random{0};
    FallingRate rates(1 + 0.2 * effort.batches, 0.1 + 0.015 * effort.batches, effort.rounds);
    FallingRate setup_rates(0.4, 0.04, effort.rounds);
    SetupLoads setups(priced.shop);
    std::vector<Taken> taken;
    for (int round = 0; round < effort.rounds; ++round) {
        const double rate = rates.next();
        random.shuffle(orders);
        prices.count_setups(setups);
        taken.clear();
        for (std::size_t batch = 0, next = 0; next < orders.size();) {
            ways.read_prices();
            double work = 0;
            for (const std::size_t end = ++batch * orders.size() / effort.batches; next < end; ++next) {
                ways.solve(*orders[next]);
                ways.take_way(*orders[next], taken);
                work += orders[next]->work + 1;
            }
            prices.learn(work / all_work, rate);
            if (round >= effort.rounds * 3 / 4) prices.remember();
        }
        setups.learn(taken, setup_rates.next());
    }
    prices.take_mean();
}

Time proved_by(const PricedShop& priced, Span time, int cells, CapacityPrices& prices) {
    CheapestWays ways(priced, {priced.shop, priced.graph, time, cells, TimeGrid::Rounding::safe}, prices);
    ways.read_prices();
    double paid = 0;
    for (const Order& order : priced.orders) paid += ways.solve(order);
    const double rounding_errors = 0x1p-28 * (std::abs(paid) + prices.worth());
    const double bound = std::ceil(paid - prices.worth() - rounding_errors);
    return bound > 0 ? static_cast<Time>(std::min(bound, static_cast<double>(limits::objective_value))) : 0;
}

}  // namespace

Time price_bound(const Relaxation& shop, const RouteGraph& graph, const Margins& margins, Objective objective,
                 Time least_makespan) {
    std::vector<PartCost> costs;
    for (const Part& part : shop.instance.parts) costs.push_back(part_cost(part, objective));
    const PricedShop priced{shop, graph, margins, costs, orders_of(shop, graph, costs)};
    double weight = 0;
    double work = 0;
    for (const Order& order : priced.orders) {
        weight += order.weight;
        work += order.work;
    }
    const Time origin = std::ranges::min(margins.head);
    if (work == 0 || least_makespan <= origin) return 0;
    // A schedule for a sum ends later than one for the makespan.
    const Span time{origin, least_makespan + (least_makespan - origin) / 3};
    CapacityPrices prices(shop, margins, time, mark_count,
                          weight / work * static_cast<double>(time.until - origin) / 5);
    const PriceEffort effort = effort_for(priced, prices.station_count());
    if (!effort.is_of_use()) return 0;
    learn_prices(priced, time, effort, prices);
    return proved_by(priced, time, effort.fine_cells, prices);
}

}  // namespace isleplan::bounds
