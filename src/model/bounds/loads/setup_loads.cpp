// A machine's sequence is a path through families. Lagrangian multipliers turn its setups into a sum over its modes:
//
// - Each visit to a family costs the least setup into it. Tolls bring that near the bound of an assignment: a family
//   that is the nearest of many others charges them for it, and is refunded once for each visit.
// - A family is visited if any of its modes is taken, so they bear shares of that visit.
#include "model/bounds/loads/setup_loads.hpp"

#include <algorithm>

namespace isleplan::bounds {

SetupLoads::SetupLoads(const Relaxation& shop)
    : changeovers_(shop),
      shares_(shop.modes.size(), 1),
      setups_(shop.modes.size()),
      prices_(changeovers_.families().size()),
      toll_steps_(shop.instance.machines.size(), 0) {
    std::vector<int> listed(toll_steps_.size(), 0);
    for (std::size_t at = 0; const Family& family : changeovers_.families()) {
        prices_[at++].shares = family.modes;
        const std::span<const Changeover> into = changeovers_.into(family);
        if (into.empty()) continue;
        toll_steps_[family.machine] += into[into.size() / 2].time - into.front().time;
        ++listed[family.machine];
    }
    for (std::size_t machine = 0; machine < listed.size(); ++machine)
        toll_steps_[machine] /= std::max(listed[machine], 1);
    find_setups();
}

/// How much of a visit a mode pays for: all if that costs less than to follow its own family.
double SetupLoads::visit_share(int mode) const {
    const int at = changeovers_.family_of(mode);
    const Family& family = changeovers_.families()[at];
    const Prices& own = prices_[at];
    return family.operations == 1 || own.entry - own.toll < family.within ? 1 : shares_[mode] / own.shares;
}

void SetupLoads::learn(std::span<const Taken> taken, double rate) {
    learn_tolls(taken, rate);
    for (const Taken& one : taken) {
        const double more = shares_[one.mode] * rate * one.weight;
        shares_[one.mode] += more;
        prices_[changeovers_.family_of(one.mode)].shares += more;
    }
    find_setups();
}

/// A toll rises if the family is left more often than it is visited.
void SetupLoads::learn_tolls(std::span<const Taken> taken, double rate) {
    std::vector<double> surplus(prices_.size(), 0);
    for (const Taken& one : taken) {
        const int family = changeovers_.family_of(one.mode);
        const int source = prices_[family].source;
        const double visit = visit_share(one.mode) * one.weight;
        surplus[family] += (one.is_last ? 1 : 0) - visit;
        if (source != none) surplus[source] += visit - (one.is_first ? 1 : 0);
    }
    for (std::size_t at = 0; const Family& family : changeovers_.families()) {
        Prices& own = prices_[at];
        own.toll += rate * toll_steps_[family.machine] * std::clamp(surplus[at++], -2.0, 2.0);
        // Otherwise every operation of the family would get the refund.
        if (family.operations > 1) own.toll = std::min(own.toll, own.entry - family.within);
        own.toll = std::max(own.toll, 0.0);
    }
}

void SetupLoads::find_setups() {
    for (std::size_t at = 0; const Family& family : changeovers_.families()) {
        double entry = family.farther;
        int source = none;
        for (const Changeover& changeover : changeovers_.into(family)) {
            if (changeover.time >= entry) break;
            const double time = changeover.time + prices_[changeover.from].toll;
            source = time < entry ? changeover.from : source;
            entry = std::min(entry, time);
        }
        Prices& own = prices_[at++];
        own.entry = entry;
        own.source = source;
        longest_time_ = std::max(longest_time_, entry + own.toll);
    }
    for (int mode = 0; mode < std::ssize(setups_); ++mode) {
        const double share = visit_share(mode);
        const double within = changeovers_.families()[changeovers_.family_of(mode)].within;
        setups_[mode] = share * (entry(mode) - toll(mode)) + (1 - share) * within;
    }
}

}  // namespace isleplan::bounds
