#include "study/race/dropping.hpp"

#include <algorithm>
#include <cstdint>

namespace isleplan {

RaceVerdict judge_race(const std::vector<RaceBlock>& blocks) {
    constexpr double standard_errors = 1.96;
    const std::size_t count = blocks.front().size();
    // Ranks are doubled and centred on 0, so that ties keep them whole.
    std::vector<std::int64_t> sums(count);
    std::int64_t squares = 0;
    for (const RaceBlock& block : blocks) {
        RaceBlock sorted = block;
        std::sort(sorted.begin(), sorted.end());
        for (std::size_t place = 0; place < count; ++place) {
            const auto [first, past] = std::equal_range(sorted.begin(), sorted.end(), block[place]);
            const std::int64_t rank = (first - sorted.begin()) - (sorted.end() - past);
            sums[place] += rank;
            squares += rank * rank;
        }
    }
    RaceVerdict verdict;
    verdict.leader = std::ranges::min_element(sums) - sums.begin();
    // If no configuration differs, the difference of two sums has the variance 2 * squares / (count - 1).
    const double limit = standard_errors * standard_errors * 2 * static_cast<double>(squares);
    for (std::size_t place = 0; place < count; ++place) {
        const auto gap = static_cast<double>(sums[place] - sums[verdict.leader]);
        if (gap * gap * static_cast<double>(count - 1) > limit) verdict.behind.push_back(place);
    }
    return verdict;
}

}  // namespace isleplan
