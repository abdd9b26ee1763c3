#include "search/ga/operators.hpp"

#include <algorithm>
#include <bit>
#include <numeric>
#include <utility>

namespace isleplan::ga {

void randomise(std::span<Priority> priority, Random& random) {
    std::iota(priority.begin(), priority.end(), 0);
    random.shuffle(priority);
}

void mutate(std::span<Priority> priority, Random& random) {
    if (priority.size() < 2) return;
    const std::size_t first = random.below(priority.size());
    const std::size_t second = random.below(priority.size() - 1);
    std::swap(priority[first], priority[second + (second >= first ? 1 : 0)]);
}

Crossover::Crossover(int operations) : given_up_(operations), places_(operations), values_(operations + 1) {}

void Crossover::cross(std::span<Priority> child, std::span<const Priority> other, Random& random) {
    constexpr std::size_t word = 64;
    // A store of a byte could change any member, as far as the compiler knows, but not these copies.
    const std::span given_up(given_up_);
    const std::span places(places_);
    const std::span values(values_);

    std::ranges::fill(given_up, 0);
    std::size_t count = 0;
    for (std::size_t first = 0; first < child.size(); first += word) {
        const std::uint64_t within = ~std::uint64_t{0} >> (word - std::min(word, child.size() - first));
        for (std::uint64_t bits = random.next() & within; bits != 0; bits &= bits - 1) {
            const std::size_t place = first + std::countr_zero(bits);
            places[count++] = static_cast<std::int32_t>(place);
            given_up[child[place]] = 1;
        }
    }
    std::size_t found = 0;
#pragma GCC unroll 4
    for (const Priority value : other) {
        values[found] = value;
        found += given_up[value];
    }
#pragma GCC unroll 4
    for (std::size_t at = 0; at < count; ++at) child[places[at]] = values[at];
}

std::vector<int> random_branches(std::span<const Choice> choices, Random& random) {
    std::vector<int> branch;
    for (const Choice& choice : choices) branch.push_back(random.below(static_cast<int>(choice.branches.size())));
    return branch;
}

void cross_branches(std::span<int> child, std::span<const int> other, Random& random) {
    std::uint64_t bits = 0;
    for (std::size_t choice = 0; choice < child.size(); ++choice, bits >>= 1U) {
        if (choice % 64 == 0) bits = random.next();
        child[choice] = (bits & 1U) != 0 ? other[choice] : child[choice];
    }
}

void mutate_branches(std::span<int> branch, std::span<const Choice> choices, Random& random) {
    const std::size_t choice = random.below(choices.size());
    branch[choice] = random.below(static_cast<int>(choices[choice].branches.size()));
}

}  // namespace isleplan::ga
