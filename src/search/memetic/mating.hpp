#pragma once

#include <cstdint>
#include <vector>

#include "search/memetic/method.hpp"
#include "search/memetic/problem/solution.hpp"

namespace isleplan::memetic {

/// A solution, and the islands that sent those of its parents that are migrants.
struct Child : ScoredSolution {
    std::vector<int> parent_senders{};

    void add_parent(const Individual& parent);
};

/// Which members take turns as mothers. Turns keep the best from taking over.
enum class Mothers : std::uint8_t { residents, members, better_half };

/// The choice of parents for one offspring of an island, and the children that they give.
class Mating {
public:
    /// The offspring's `number` says whose turn it is.
    Mating(const Problem& problem, const SearchSettings& settings, const Island& island, Mothers mothers, int number,
           Random& random);

    [[nodiscard]] Child copy_of_mother() const;

    /// `child` after crossover and mutation, each at its rate. Its score is then out of date.
    [[nodiscard]] Child varied(Child child, const Method& method);

    /// The same within a carried cooling, where the members are close relatives: a crossover is their best splice, and
    /// only the first segment has time to mend a mutation.
    [[nodiscard]] Child carried_on(Child child, const Method& method, Segment segment, const Halt& halt);

    /// The best member, spliced with each other one if either is a migrant.
    [[nodiscard]] Child best_spliced(const Halt& halt) const;

private:
    [[nodiscard]] Child copy_of(const Individual& member) const;
    const Individual& draw_father();
    void splice(Child& child, const Individual& father, const Halt& halt) const;
    void may_mutate(Child& child, Mutation mutation);
    [[nodiscard]] double fathers_share(const Method& method) const;

    const Problem& problem_;
    Breeding breeding_;
    const std::vector<Individual>& members_;
    Random& random_;
    std::int64_t generation_;
    std::size_t mother_ = 0;  ///< Her place among the members.
};

}  // namespace isleplan::memetic
