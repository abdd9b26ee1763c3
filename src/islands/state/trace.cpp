#include "islands/state/trace.hpp"

#include <algorithm>
#include <utility>

namespace isleplan {
namespace {

/// Many islands get fewer rows, so that the trace stays a few megabytes.
std::int64_t most_rows(int islands) {
    constexpr int most_samples = 1 << 18;
    return std::clamp(most_samples / islands, 16, 1024);
}

}  // namespace

std::int64_t trace_stride(std::int64_t generation, int islands) {
    std::int64_t stride = 1;
    while (generation / stride >= most_rows(islands)) stride *= 2;
    return stride;
}

Trace::Trace(const Search& search, int islands, std::int64_t fastest, std::vector<Sample> samples)
    : search_(search),
      most_rows_(most_rows(islands)),
      stride_(trace_stride(fastest, islands)),
      samples_(std::move(samples)) {
    thin();  // The last row of a stopped run may lie between two rows of an unbroken run's trace.
}

void Trace::record(const Island& island, double seconds) {
    if (island.generation >= most_rows_ * stride_) {
        stride_ *= 2;
        thin();
    }
    if (island.generation % stride_ == 0) samples_.push_back(sample(island, seconds));
}

std::vector<Sample> Trace::closed(const std::vector<Island>& islands, double seconds) const {
    std::vector<Sample> samples = samples_;
    for (const Island& island : islands) {
        if (island.generation % stride_ > 0) samples.push_back(sample(island, seconds));
    }
    return samples;
}

Sample Trace::sample(const Island& island, double seconds) const {
    double total = 0;
    for (const Individual& individual : island.population) total += static_cast<double>(individual.score.value);
    return {.generation = island.generation,
            .island = island.index,
            .best = island.best.score.value,
            .mean = total / static_cast<double>(island.population.size()),
            .diversity = search_.diversity(island),
            .evaluations = island.evaluations,
            .seconds = seconds};
}

void Trace::thin() {
    std::erase_if(samples_, [&](const Sample& old) { return old.generation % stride_ != 0; });
}

}  // namespace isleplan
