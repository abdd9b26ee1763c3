#include "model/bounds/sums/capacity_prices.hpp"

#include <algorithm>
#include <map>
#include <utility>

namespace isleplan::bounds {
namespace {

// A price stays within these multiples of the unit price, from where it can soon come back.
constexpr double lowest_price = 1e-6;
constexpr double highest_price = 1e3;

}  // namespace

CapacityPrices::CapacityPrices(const Relaxation& shop, const Margins& margins, Span time, int marks, double unit_price)
    : shop_(shop),
      marks_(marks),
      lengths_(shop.modes.size()),
      spared_(shop.modes.resources().size()),
      unit_price_(unit_price) {
    std::vector<Time> moments;
    for (Time mark = 1; mark <= marks; ++mark) moments.push_back(time.from + (time.until - time.from) * mark / marks);
    for (const Hours& hours : shop.hours.all()) {
        for (const Time moment : moments)
            open_times_.push_back(static_cast<double>(hours.open_before(moment) - hours.open_before(time.from)));
    }
    find_stations();
    find_capacities(margins, moments);
    for (const double capacity : capacities_) prices_.push_back(capacity > 0 ? unit_price / marks : 0);
    work_.resize(prices_.size(), 0);
    remembered_.resize(prices_.size(), 0);
}

/// The setups of an unattended machine are left out of its workers' work.
void CapacityPrices::find_stations() {
    std::map<std::pair<MachineId, int>, int> number_of;
    for (int at = 0; at < shop_.modes.size(); ++at) {
        const Mode& mode = shop_.modes[at];
        const int pool = shop_.instance.machines[mode.machine].unattended ? none : mode.pool;
        const auto [entry, is_new] = number_of.try_emplace({mode.machine, pool}, station_count());
        if (is_new) stations_.push_back({mode.machine, pool, mode.hours});
        station_of_.push_back(entry->second);
    }
}

void CapacityPrices::find_capacities(const Margins& margins, std::span<const Time> moments) {
    std::vector<Time> heads(shop_.modes.resources().size(), moments.back());
    for (int mode = 0; mode < shop_.modes.size(); ++mode) {
        const Station& station = stations_[station_of_[mode]];
        for (const int resource : {station.machine, station.pool}) {
            if (resource != none) heads[resource] = std::min(heads[resource], margins.head[mode]);
        }
    }
    for (std::size_t at = 0; const auto [hours, count] : shop_.modes.resources()) {
        const Time idle = hours->open_before(heads[at++]);
        for (const Time moment : moments)
            capacities_.push_back(count * static_cast<double>(std::max<Time>(hours->open_before(moment) - idle, 0)));
    }
}

/// A mode's setup is done before it begins, so it may pay for it later. But it is not known which pool does a setup,
/// and no length may be negative.
void CapacityPrices::count_setups(const SetupLoads& setups) {
    std::vector<bool> counts(spared_.size(), true);
    for (int at = 0; at < shop_.modes.size(); ++at) {
        const Mode& mode = shop_.modes[at];
        lengths_[at] = static_cast<double>(mode.length);
        if (stations_[station_of_[at]].pool != none || lengths_[at] + setups.setup(at) < 0)
            counts[mode.machine] = false;
    }
    std::ranges::fill(spared_, 0);
    for (int at = 0; at < shop_.modes.size(); ++at) {
        const MachineId machine = shop_.modes[at].machine;
        if (!counts[machine]) continue;
        lengths_[at] += setups.setup(at);
        spared_[machine] = std::max(spared_[machine], setups.entry(at));
    }
}

void CapacityPrices::find_rest_costs(int station, double first, double step, std::span<float> rest) const {
    const auto [machine, pool, hours] = stations_[station];
    const double* open_times = &open_times_[hours * marks_];
    std::size_t mark = marks_;
    double price = 0;
    double cost = 0;  // From the mark on.
    double from = open_times[mark - 1];
    for (auto at = static_cast<int>(rest.size()); at-- > 0;) {
        const double begin = first + step * at;
        for (; mark > 0 && open_times[mark - 1] > begin; --mark) {
            cost += price * (from - open_times[mark - 1]);
            from = open_times[mark - 1];
            price += prices_[machine * marks_ + mark - 1] + (pool == none ? 0 : prices_[pool * marks_ + mark - 1]);
        }
        rest[at] = static_cast<float>(cost + price * (from - begin));
    }
}

double CapacityPrices::worth() const {
    double worth = 0;
    for (std::size_t at = 0; at < prices_.size(); ++at) worth += prices_[at] * (capacities_[at] + spared_[at / marks_]);
    return worth;
}

void CapacityPrices::add_work(int mode, double begin) {
    const auto [machine, pool, hours] = stations_[station_of_[mode]];
    const double length = lengths_[mode];
    const double* open_times = &open_times_[hours * marks_];
    for (const int resource : {machine, pool}) {
        if (resource == none) continue;
        double* work = &work_[resource * marks_];
        for (std::size_t mark = 0; mark < marks_; ++mark) {
            const double since = open_times[mark] - begin;
            const double begun = since > 0 ? since : 0;
            work[mark] += begun < length ? begun : length;
        }
    }
}

void CapacityPrices::learn(double share, double rate) {
    const double lowest = lowest_price * unit_price_;
    const double highest = highest_price * unit_price_;
    for (std::size_t resource = 0; resource < spared_.size(); ++resource) {
        for (std::size_t at = resource * marks_; at < (resource + 1) * marks_; ++at) {
            const double work = std::exchange(work_[at], 0);
            if (capacities_[at] == 0) continue;
            const double excess = std::clamp(rate * (work / (capacities_[at] + spared_[resource]) - share), -1.0, 1.0);
            prices_[at] = std::clamp(prices_[at] * (2 + excess) / (2 - excess), lowest, highest);
        }
    }
}

void CapacityPrices::remember() {
    for (std::size_t at = 0; at < prices_.size(); ++at) remembered_[at] += prices_[at];
    ++remembered_count_;
}

void CapacityPrices::take_mean() {
    for (std::size_t at = 0; at < prices_.size(); ++at) prices_[at] = remembered_[at] / remembered_count_;
}

}  // namespace isleplan::bounds
