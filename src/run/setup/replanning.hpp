#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "model/replanning/old_plan.hpp"
#include "run/setup/resolved_options.hpp"

namespace isleplan {

/// An instance with the facts that `--now` and `--actuals` give it.
struct Replanned {
    std::shared_ptr<const Instance> instance;  ///< It is null without those options.
    std::vector<std::string> warnings{};

    [[nodiscard]] const Instance& instead_of(const Instance& given) const { return instance ? *instance : given; }
};

/// An instance that has these facts already stays the same. Throws an InputError if they do not fit it.
[[nodiscard]] Replanned with_facts(const Instance& given, const ResolvedOptions& resolved);

// The others take the instance with its facts.

/// There is none without `--start-from`.
[[nodiscard]] std::optional<OldPlan> old_plan_of(const Instance& instance, const ResolvedOptions& resolved);

/// It is rounded up to whole ticks, and capped where all changes together could overflow.
[[nodiscard]] ChangeCost change_cost_of(const Instance& instance, const OldPlan& plan, const Options& options);

/// What has happened by now, and how the shop differs from that of the old plan.
[[nodiscard]] std::vector<std::string> replanning_notes(const Instance& instance, const ResolvedOptions& resolved);

}  // namespace isleplan
