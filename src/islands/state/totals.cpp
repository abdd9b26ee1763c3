#include "islands/state/totals.hpp"

#include <algorithm>
#include <tuple>

namespace isleplan {

void add_totals(GenerationTotals& sum, const GenerationTotals& more) {
    if (std::tie(more.score, more.island) < std::tie(sum.score, sum.island)) {
        sum.score = more.score;
        sum.island = more.island;
    }
    sum.evaluations += more.evaluations;
    sum.seconds = std::max(sum.seconds, more.seconds);
}

std::int64_t oldest_open_round(std::int64_t slowest, int round_generations) {
    return std::max<std::int64_t>(slowest / round_generations - 1, 0) * round_generations;
}

void note_improvement(std::vector<GenerationTotals>& improvements, const GenerationTotals& totals) {
    if (improvements.empty() || totals.score < improvements.back().score) improvements.push_back(totals);
}

const GenerationTotals& best_by(std::span<const GenerationTotals> improvements, std::int64_t generation) {
    return *std::prev(std::ranges::upper_bound(improvements, generation, {}, &GenerationTotals::generation));
}

}  // namespace isleplan
