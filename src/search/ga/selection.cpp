#include "search/ga/selection.hpp"

#include <algorithm>
#include <limits>
#include <numeric>
#include <utility>

#include "search/ga/prefetch.hpp"

namespace isleplan::ga {

void Selection::draw(std::size_t places, std::size_t elite, Random& random) {
    const std::span<const Score> scores = wheel_.scores();
    drawn_.resize(scores.size());
    std::iota(drawn_.begin(), drawn_.end(), 0);
    std::ranges::partial_sort(drawn_, drawn_.begin() + static_cast<std::ptrdiff_t>(elite), {},
                              [&](std::size_t candidate) { return std::pair(scores[candidate], candidate); });
    drawn_.resize(places);
    for (std::size_t place = elite; place < places; ++place) drawn_[place] = wheel_.spin(random);
}

void Selection::select(std::span<Individual> population, std::span<Individual> offspring, int elite, Random& random) {
    constexpr std::size_t homeless = std::numeric_limits<std::size_t>::max();
    const std::size_t places = population.size();
    wheel_.fill(population, offspring);
    draw(places, std::min<std::size_t>(elite, places), random);

    // A parent that is drawn stays in its place and a child is swapped in. Only one that is drawn twice is copied.
    home_.assign(places + offspring.size(), homeless);
    std::size_t unplaced = 0;
    for (const std::size_t candidate : drawn_) {
        const bool stays = (candidate < places) & (home_[candidate] == homeless);
        home_[candidate] = candidate < places ? candidate : homeless;
        drawn_[unplaced] = candidate;
        unplaced += stays ? 0 : 1;
    }
    vacant_.resize(places + 1);
    for (std::size_t place = 0, found = 0; place < places; ++place) {
        vacant_[found] = place;
        found += home_[place] == homeless ? 1 : 0;
    }
    copies_.clear();
    for (std::size_t at = 0; at < unplaced; ++at) {
        std::size_t& home = home_[drawn_[at]];
        if (home == homeless) {
            home = vacant_[at];
            std::swap(population[home], offspring[drawn_[at] - places]);
        } else {
            copies_.push_back({home, vacant_[at]});
        }
    }
    copy_within(population);
}

void Selection::copy_within(std::span<Individual> population) const {
    constexpr std::size_t ahead = 2;
    for (std::size_t at = 0; at < copies_.size(); ++at) {
        if (at + ahead < copies_.size()) {
            prefetch(population[copies_[at + ahead].from]);
            prefetch<Access::write>(population[copies_[at + ahead].to]);
        }
        population[copies_[at].to] = population[copies_[at].from];
    }
}

}  // namespace isleplan::ga
