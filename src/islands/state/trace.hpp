#pragma once

#include <cstdint>
#include <vector>

#include "islands/state/run_state.hpp"
#include "search/search.hpp"

namespace isleplan {

/// The generations between rows of the trace, once any island has reached this generation: a power of two.
[[nodiscard]] std::int64_t trace_stride(std::int64_t generation, int islands);

/// The samples of one rank's islands, thinned as the stride doubles.
class Trace {
public:
    Trace(const Search& search, int islands, std::int64_t fastest, std::vector<Sample> samples);

    /// Samples an island that has just finished a generation, if that has a row.
    void record(const Island& island, double seconds);

    /// Returns the samples, with one more for each island whose generation is between two rows.
    [[nodiscard]] std::vector<Sample> closed(const std::vector<Island>& islands, double seconds) const;

private:
    [[nodiscard]] Sample sample(const Island& island, double seconds) const;
    void thin();

    const Search& search_;
    std::int64_t most_rows_;
    std::int64_t stride_;
    std::vector<Sample> samples_;
};

}  // namespace isleplan
