#pragma once

#include <string>
#include <vector>

#include "isleplan/model/decimal.hpp"
#include "storage/hdf5.hpp"

// People read times in the instance's own unit. So where that has decimals, a time NAME is stored as floating-point
// numbers in that unit, and beside it as the exact ticks NAME_ticks, which Isleplan reads back.
namespace isleplan {

/// How one run file stores its numbers.
struct Encoding {
    int format_version = 1;
    int decimals = 0;

    /// Whether scores have a value beside their makespan, and individuals have branches.
    [[nodiscard]] bool is_extended() const { return format_version >= 2; }

    [[nodiscard]] std::string exact_name(const std::string& name) const {
        return decimals > 0 ? name + "_ticks" : name;
    }

    [[nodiscard]] double in_units(auto ticks) const {
        return static_cast<double>(ticks) / static_cast<double>(ticks_per_unit(decimals));
    }

    void add_time(const hdf5::Group& group, const std::string& name, Time ticks) const {
        group.add_attribute(exact_name(name), ticks);
        if (decimals > 0) group.add_attribute(name, in_units(ticks));
    }

    template <typename Ticks>
    void add_times(const hdf5::Group& group, const std::string& name, const std::vector<Ticks>& ticks,
                   const hdf5::Shape& shape) const {
        group.add_array(exact_name(name), ticks, shape);
        if (decimals == 0) return;
        std::vector<double> units;
        units.reserve(ticks.size());
        for (const Ticks one : ticks) units.push_back(in_units(one));
        group.add_array(name, units, shape);
    }
};

}  // namespace isleplan
