#pragma once

#include <span>
#include <vector>

#include "model/bounds/loads/setup_loads.hpp"
#include "model/bounds/routes/margins.hpp"

namespace isleplan::bounds {

/// Lagrangian prices on the work that each resource does before each of some moments, the *marks*. Work pays for all
/// marks behind it, so it never costs more for being later. No schedule pays more than the `worth` of the open time.
class CapacityPrices {
public:
    /// The marks are spread evenly over `time`, in which every mode can begin. All have the same price at first, by
    /// which work before all of them costs `unit_price` a tick.
    CapacityPrices(const Relaxation& shop, const Margins& margins, Span time, int marks, double unit_price);

    /// The modes of one *station* hold the same resources in the same hours.
    [[nodiscard]] int station_of(int mode) const { return station_of_[mode]; }
    [[nodiscard]] int station_count() const { return static_cast<int>(stations_.size()); }

    /// For how long a mode pays: its length, and on most machines its part of the setups.
    [[nodiscard]] double length(int mode) const { return lengths_[mode]; }
    void count_setups(const SetupLoads& setups);

    /// Gives each `rest[k]` the cost of working from the open time `first + k * step` on for ever. Open times count
    /// from the beginning of the marks' time.
    void find_rest_costs(int station, double first, double step, std::span<float> rest) const;
    [[nodiscard]] double worth() const;

    /// Notes the work of a mode that begins at an open time.
    void add_work(int mode, double begin);
    /// Raises the prices where the work that was noted exceeds this share of the open time, lowers the others, and
    /// forgets the work.
    void learn(double share, double rate);

    /// Notes the present prices, to `take_mean` of those later.
    void remember();
    void take_mean();

private:
    struct Station {
        MachineId machine = none;
        int pool = none;
        int hours = 0;
    };

    void find_stations();
    void find_capacities(const Margins& margins, std::span<const Time> moments);

    const Relaxation& shop_;
    std::size_t marks_;
    std::vector<Station> stations_;
    std::vector<int> station_of_;
    std::vector<double> lengths_;     ///< By mode.
    std::vector<double> spared_;      ///< By resource, the setup that its first mode pays for but does not need.
    std::vector<double> open_times_;  ///< By hours and mark.
    // These are by resource and mark.
    std::vector<double> capacities_;
    std::vector<double> prices_;
    std::vector<double> work_;
    std::vector<double> remembered_;

    int remembered_count_ = 0;
    double unit_price_;
};

}  // namespace isleplan::bounds
