#include "search/memetic/mating.hpp"

#include <algorithm>
#include <utility>

#include "search/memetic/population/breeding.hpp"

namespace isleplan::memetic {
namespace {

/// The share of the fathers that are migrants, on an island that has some. They bring what it lacks.
constexpr double migrant_father_rate = 0.6;
/// Where migrants stay, one that is the best member takes this share of the other members' turns as the mother.
constexpr double migrant_mother_rate = 0.5;
/// A child takes no more operations from its father than its local search can fit in, at this many steps each. A job
/// shop has no such limit.
constexpr double mending_steps = 2e5;

}  // namespace

void Child::add_parent(const Individual& parent) {
    if (parent.sender != none && std::ranges::count(parent_senders, parent.sender) == 0)
        parent_senders.push_back(parent.sender);
}

Mating::Mating(const Problem& problem, const SearchSettings& settings, const Island& island, Mothers mothers,
               int number, Random& random)
    : problem_(problem),
      breeding_(settings.breeding(island.index)),
      members_(island.population),
      random_(random),
      generation_(island.generation + 1) {
    std::vector<std::size_t> places;
    for (std::size_t at = 0; at < members_.size(); ++at) {
        if (members_[at].sender == none || mothers != Mothers::residents) places.push_back(at);
    }
    if (mothers == Mothers::better_half) {
        std::ranges::stable_sort(places, {}, [&](std::size_t place) { return members_[place].score; });
        places.resize((places.size() + 1) / 2);
    }
    mother_ = places.empty() ? number : places[number % places.size()];
    const auto best = std::ranges::min_element(members_, {}, &Individual::score);
    if (mothers == Mothers::members && best->sender != none && random.chance(migrant_mother_rate))
        mother_ = best - members_.begin();
}

Child Mating::copy_of(const Individual& member) const {
    Child child{{solution_of(problem_, member), member.score}};
    child.add_parent(member);
    return child;
}

Child Mating::copy_of_mother() const { return copy_of(members_[mother_]); }

/// Any member but the mother.
const Individual& Mating::draw_father() {
    std::vector<const Individual*> residents;
    std::vector<const Individual*> migrants;
    for (std::size_t ahead = 1; ahead < members_.size(); ++ahead) {
        const Individual& member = members_[(mother_ + ahead) % members_.size()];
        (member.sender == none ? residents : migrants).push_back(&member);
    }
    const bool is_migrant = residents.empty() || (!migrants.empty() && random_.chance(migrant_father_rate));
    return *random_.one_of(is_migrant ? migrants : residents);
}

double Mating::fathers_share(const Method& method) const {
    if (method.kernel == Kernel::job_shop) return method.fathers_share;
    return std::min(method.fathers_share,
                    method.growth.steps_in(generation_) / mending_steps / problem_.planned_count());
}

Child Mating::varied(Child child, const Method& method) {
    if (members_.size() > 1 && random_.chance(breeding_.crossover_rate)) {
        const Individual& father = draw_father();
        const Solution his = solution_of(problem_, father);
        const bool takes_a_plant = random_.chance(method.plant_crossover_rate);
        child.solution = crossover(problem_, child.solution, his,
                                   takes_a_plant ? parts_of_a_plant(problem_, child.solution, his, random_)
                                                 : random_parts(problem_, fathers_share(method), random_));
        child.add_parent(father);
    }
    may_mutate(child, method.mutation);
    return child;
}

Child Mating::carried_on(Child child, const Method& method, Segment segment, const Halt& halt) {
    if (members_.size() > 1 && random_.chance(breeding_.crossover_rate)) splice(child, draw_father(), halt);
    if (segment.is_first()) may_mutate(child, method.mutation);
    return child;
}

void Mating::may_mutate(Child& child, Mutation mutation) {
    if (!random_.chance(breeding_.mutation_rate)) return;
    if (mutation == Mutation::move_part) {
        move_part(problem_, child.solution, random_.chance(0.5), random_);
    } else {
        scatter_part(problem_, child.solution, random_);
    }
}

void Mating::splice(Child& child, const Individual& father, const Halt& halt) const {
    ScoredSolution spliced = best_splice(problem_, child, solution_of(problem_, father), halt);
    if (spliced.score < child.score) child.add_parent(father);
    child.solution = std::move(spliced.solution);
    child.score = spliced.score;
}

Child Mating::best_spliced(const Halt& halt) const {
    const Individual& mother = *std::ranges::min_element(members_, {}, &Individual::score);
    Child child = copy_of(mother);
    for (const Individual& father : members_) {
        if (&father != &mother && (father.sender != none || mother.sender != none)) splice(child, father, halt);
    }
    return child;
}

}  // namespace isleplan::memetic
