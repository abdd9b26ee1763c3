#pragma once

#include <vector>

#include "search/memetic/method.hpp"
#include "search/memetic/problem/solution.hpp"

namespace isleplan::memetic {

/// A solution, and the islands that sent those of its parents that are migrants.
struct Child : ScoredSolution {
    std::vector<int> parent_senders{};

    void add_parent(const Individual& parent);
};

/// The choice of parents for one offspring of an island, and the children that they give.
class Mating {
public:
    /// The members take turns as mothers, by the offspring's `number`, which keeps the best from taking over.
    /// A migrant takes a turn only if migrants stay.
    Mating(const Problem& problem, const SearchSettings& settings, const Island& island, bool migrants_stay, int number,
           Random& random);

    [[nodiscard]] Child copy_of_mother() const;

    /// `child` after crossover and mutation, each at its rate. Its score is then out of date.
    [[nodiscard]] Child varied(Child child, const Method& method);

    /// The best member, spliced with each other one if either is a migrant.
    [[nodiscard]] Child best_spliced(const Halt& halt) const;

private:
    [[nodiscard]] Child copy_of(const Individual& member) const;
    const Individual& draw_father();
    [[nodiscard]] double fathers_share(const Method& method) const;

    const Problem& problem_;
    Breeding breeding_;
    const std::vector<Individual>& members_;
    Random& random_;
    std::int64_t generation_;
    std::size_t mother_ = 0;  ///< Her place among the members.
};

}  // namespace isleplan::memetic
