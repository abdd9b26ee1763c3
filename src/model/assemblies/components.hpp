#pragma once

#include <span>
#include <vector>

#include "isleplan/model/objective.hpp"

namespace isleplan {

[[nodiscard]] bool has_needs(const Instance& instance);

/// The parts, each behind all that its operations need. If that cannot be, `cycle` has parts that each need the next,
/// with the first again at the end.
struct PartOrder {
    std::vector<PartId> parts;
    std::vector<PartId> cycle;
};
[[nodiscard]] PartOrder components_first(const Instance& instance);

/// `order`, in which whatever is left of an operation's components is drawn forward to just before it. Routes stay.
[[nodiscard]] std::vector<OperationId> with_components_first(const Instance& instance, std::vector<OperationId> order);

/// For each part, the one whose route only continues its own, or `none`. The two could as well be one part: the second
/// begins by needing the first alone, which nothing else needs and which costs nothing by itself.
[[nodiscard]] std::vector<PartId> continuations(const Instance& instance, Objective objective);

}  // namespace isleplan
