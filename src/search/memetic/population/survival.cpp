#include "search/memetic/population/survival.hpp"

#include <algorithm>
#include <limits>
#include <numeric>
#include <utility>

namespace isleplan::memetic {
namespace {

/// The operations that are compared between two polls for a halt.
constexpr std::size_t comparisons_between_polls = 20'000'000;

struct Candidate {
    std::size_t place;
    Sequences sequences;
    std::int64_t clearance = std::numeric_limits<std::int64_t>::max();  ///< The distance to the nearest survivor.

    void keep_clear_of(const Candidate& other) {
        clearance = std::min(clearance, sequences.distance_to(other.sequences));
    }
};

/// The candidates that may survive, by score. Each starts with its distance from the better migrants that leave.
std::vector<Candidate> ranked(std::span<const Individual* const> individuals, Survival rule, int machine_count) {
    std::vector<std::size_t> places(individuals.size());
    std::iota(places.begin(), places.end(), 0);
    std::ranges::stable_sort(places, {}, [&](std::size_t place) { return individuals[place]->score; });
    std::vector<Candidate> candidates;
    std::vector<Candidate> leaving;
    for (const std::size_t place : places) {
        Candidate candidate{place, Sequences(*individuals[place], rule.metric, machine_count)};
        for (const Candidate& migrant : leaving) candidate.keep_clear_of(migrant);
        const bool leaves = !rule.migrants_stay && individuals[place]->sender != none;
        (leaves ? leaving : candidates).push_back(std::move(candidate));
    }
    return candidates;
}

}  // namespace

std::int64_t Spacing::in(std::int64_t generation) const {
    std::int64_t era = first_era;
    for (; generation >= era; era *= 2) generation -= era;
    const double share = static_cast<double>(generation) / static_cast<double>(era);
    return std::max<std::int64_t>(1, static_cast<std::int64_t>(widest + (narrowest - widest) * share));
}

std::optional<std::vector<std::size_t>> survivors(std::span<const Individual* const> candidates, Survival rule,
                                                  int machine_count, const Halt& halt) {
    std::vector<Candidate> waiting = ranked(candidates, rule, machine_count);
    std::vector<std::size_t> chosen;
    std::size_t compared = 0;
    while (std::ssize(chosen) < rule.count && !waiting.empty()) {
        const std::int64_t enough = std::ssize(chosen) < rule.elite ? 0 : rule.spacing;
        const auto next = std::ranges::max_element(
            waiting, {}, [&](const Candidate& candidate) { return std::min(candidate.clearance, enough); });
        Candidate survivor = std::move(*next);
        waiting.erase(next);
        for (Candidate& other : waiting) other.keep_clear_of(survivor);
        chosen.push_back(survivor.place);
        compared += waiting.size() * candidates.front()->priority.size();
        if (compared < comparisons_between_polls) continue;
        compared = 0;
        if (halt()) return std::nullopt;
    }
    return chosen;
}

}  // namespace isleplan::memetic
