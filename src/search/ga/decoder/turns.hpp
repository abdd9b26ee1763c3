#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "search/ga/decoder/routes.hpp"
#include "search/settings.hpp"

namespace isleplan::ga {

/// Merges the routes of a batch into the order of dispatch, in linear time. Each thread needs its own.
class Turns {
public:
    Turns(const Instance& instance, Decoder decoder);

    /// The operations in their turns, valid until the next call.
    [[nodiscard]] std::span<const Row> merge(const Routes& routes);

private:
    void along_path(const Routes& routes);
    void in_rounds(const Routes& routes);
    void counts_to_turns();

    Decoder decoder_;
    std::vector<int> first_places_;      ///< Indexed by part.
    std::vector<std::uint8_t> goes_on_;  ///< For each place, 1 unless its route ends there.
    std::vector<Row> by_priority_;       ///< The counting sort's counts, and then its next turns.
    std::vector<Row> order_;
};

}  // namespace isleplan::ga
