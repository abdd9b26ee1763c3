#pragma once

#include <cstdint>
#include <initializer_list>
#include <string>

#include "isleplan/model/objective.hpp"

namespace isleplan {

/// What sets a problem apart from one machine with one operation for each part and the makespan to minimise. Code that
/// handles only some problems lists the features that it supports, so that a new one is refused until someone adds it.
enum class Feature : std::uint8_t {
    machines,      ///< There is more than one.
    routes,        ///< A part has more than one operation.
    free_routes,   ///< A part's operations can be done in more than one order.
    alternatives,  ///< An operation has more than one machine.
    plant_choice,  ///< An operation has machines in more than one plant.
    choices,       ///< A part has more than one process plan.
    setups,
    initial_families,
    transport,
    overlap,
    releases,
    busy_machines,
    due_dates,
    decimal_times,
    overdue,  ///< A due date is negative.
    own_setups,
    waits,
    calendars,
    unbroken,      ///< An operation or the setups may not pause.
    facts,         ///< A fixed operation starts before now.
    fixed_starts,  ///< One starts later.
    now,
    clock,
    workers,
    needs,         ///< An operation has components, or a part says how it is handed over.
    weighted_sum,  ///< The objective is tardiness or flow time.
};

class Features {
public:
    constexpr Features(std::initializer_list<Feature> features = {}) {
        for (const Feature feature : features) bits_ |= bit(feature);
    }

    [[nodiscard]] constexpr bool has(Feature feature) const { return (bits_ & bit(feature)) != 0; }
    [[nodiscard]] constexpr bool are_within(Features supported) const { return (bits_ & ~supported.bits_) == 0; }
    [[nodiscard]] constexpr Features with(Features others) const {
        others.bits_ |= bits_;
        return others;
    }
    constexpr void add_if(Feature feature, bool present) { bits_ |= present ? bit(feature) : 0; }
    constexpr void drop_if(Feature feature, bool absent) { bits_ &= absent ? ~bit(feature) : ~0U; }

    bool operator==(const Features&) const = default;

private:
    static constexpr std::uint32_t bit(Feature feature) { return 1U << static_cast<unsigned>(feature); }

    std::uint32_t bits_ = 0;
};

/// The features that `instance` states, whether or not they can matter.
[[nodiscard]] Features features_of(const Instance& instance, Objective objective);

/// Throws a logic_error, which names `user`, unless all `features` are supported.
void require_support(Features features, Features supported, const std::string& user);

}  // namespace isleplan
