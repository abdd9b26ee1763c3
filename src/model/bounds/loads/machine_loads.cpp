#include "model/bounds/loads/machine_loads.hpp"

#include <algorithm>
#include <limits>

namespace isleplan::bounds {
namespace {

constexpr double endless = std::numeric_limits<double>::max();

}  // namespace

MachineLoads::MachineLoads(const Relaxation& shop, const Margins& margins)
    : shop_(shop), setups_(shop), loads_(shop.modes.size()), ends_(shop.instance.machines.size(), {endless, endless}) {
    margins_.reserve(loads_.size());
    for (int mode = 0; mode < shop.modes.size(); ++mode) {
        const MachineId machine = shop.modes[mode].machine;
        const Hours& hours = shop.hours[machine];
        const Time set_up = hours.open_before(shop.instance.machines[machine].available_from) + setups_.initial(mode);
        const Time head = std::max(hours.open_before(margins.head[mode]), set_up);
        const Time tail = hours.is_always_open() ? margins.tail[mode] : 0;  // It may pass while the machine is closed.
        margins_.push_back({static_cast<double>(head), static_cast<double>(tail)});
        const BothEnds idle = idle_times(mode);
        ends_[machine] = {std::min(ends_[machine][0], idle[0]), std::min(ends_[machine][1], idle[1])};
        longest_time_ = std::max(longest_time_, static_cast<double>(head + shop.modes[mode].length + tail));
    }
    std::ranges::replace(ends_, BothEnds{endless, endless}, BothEnds{});
    find_loads();
}

/// What a mode adds as its machine's first, and as its last.
MachineLoads::BothEnds MachineLoads::idle_times(int mode) const {
    return {margins_[mode][0] - setups_.entry(mode), margins_[mode][1] + setups_.toll(mode)};
}

void MachineLoads::learn(std::span<const int> modes, double rate) {
    taken_.clear();
    for (const int mode : modes) {
        const BothEnds idle = idle_times(mode);
        const BothEnds& ends = ends_[shop_.modes[mode].machine];
        taken_.push_back({.mode = mode, .is_first = idle[0] < ends[0], .is_last = idle[1] < ends[1]});
    }
    learn_ends(modes, rate / 3);  // They would swing with the setups.
    setups_.learn(taken_, rate);
    find_loads();
}

/// The best head lies between the two shortest of the modes that are taken, and so does the best tail.
void MachineLoads::learn_ends(std::span<const int> modes, double rate) {
    std::vector<BothEnds> shortest(ends_.size(), {endless, endless});
    std::vector<BothEnds> second = shortest;
    for (const int mode : modes) {
        const MachineId machine = shop_.modes[mode].machine;
        const BothEnds idle = idle_times(mode);
        for (const int end : {0, 1}) {
            second[machine][end] = std::min(second[machine][end], std::max(shortest[machine][end], idle[end]));
            shortest[machine][end] = std::min(shortest[machine][end], idle[end]);
        }
    }
    for (std::size_t machine = 0; machine < ends_.size(); ++machine) {
        for (const int end : {0, 1}) {
            double& own = ends_[machine][end];
            if (shortest[machine][end] == endless) continue;
            own += rate * (std::clamp(own, shortest[machine][end], second[machine][end]) - own);
        }
    }
}

void MachineLoads::find_loads() {
    for (int mode = 0; mode < shop_.modes.size(); ++mode) {
        const BothEnds idle = idle_times(mode);
        const BothEnds& ends = ends_[shop_.modes[mode].machine];
        const double refund = std::max(ends[0] - idle[0], 0.0) + std::max(ends[1] - idle[1], 0.0);
        loads_[mode] = static_cast<double>(shop_.modes[mode].length) + setups_.setup(mode) - refund;
    }
}

}  // namespace isleplan::bounds
