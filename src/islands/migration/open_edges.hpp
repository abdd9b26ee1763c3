#pragma once

#include <cstdint>
#include <map>
#include <vector>

#include "islands/settings.hpp"

namespace isleplan {

/// Says which of a topology's edges carry the migrants of an epoch: all of them, unless it is dynamic.
class OpenEdges {
public:
    /// `settings` must outlive it.
    explicit OpenEdges(const EvolutionSettings& settings) : settings_(settings) {}

    [[nodiscard]] bool carries(const Edge& edge, std::int64_t epoch) {
        if (!settings_.is_dynamic) return true;
        std::vector<int>& ring = rings_[epoch];
        if (ring.empty()) ring = ring_of_epoch(settings_.islands, settings_.seed, epoch);
        return ring[edge.from] == edge.to;
    }

    /// Frees the rings up to this epoch.
    void forget_through(std::int64_t epoch) { rings_.erase(rings_.begin(), rings_.upper_bound(epoch)); }

private:
    const EvolutionSettings& settings_;
    std::map<std::int64_t, std::vector<int>> rings_;
};

}  // namespace isleplan
