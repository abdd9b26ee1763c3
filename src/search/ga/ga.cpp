#include "search/ga/ga.hpp"

#include <hwy/targets.h>

#include <algorithm>
#include <atomic>
#include <numeric>
#include <utility>

#include "isleplan/model/random.hpp"
#include "search/ga/plain_decoder.hpp"

namespace isleplan {
namespace {

class Wheel {
public:
    explicit Wheel(const std::vector<Individual>& people) {
        const Time worst = std::ranges::max(people, {}, &Individual::makespan).makespan;
        double total = 0;
        for (const Individual& one : people) ends_.push_back(total += static_cast<double>(worst - one.makespan + 1));
    }
    std::size_t spin(Random& random) const {
        const double point = static_cast<double>(random.next() >> 11U) * 0x1p-53 * ends_.back();
        return std::upper_bound(ends_.begin(), ends_.end() - 1, point) - ends_.begin();
    }

private:
    std::vector<double> ends_;
};

class Ga final : public Search {
public:
    Ga(const Instance& instance, SearchSettings settings, int threads)
        : instance_(instance), settings_(std::move(settings)), threads_(threads) {}

    Advance advance(std::span<Island* const> islands, const Halt& halt) override {
        const std::size_t size = settings_.population;
        std::vector<std::vector<Individual>> offspring(islands.size(), std::vector<Individual>(size));
        std::vector<std::optional<Wheel>> wheels(islands.size());
        for (std::size_t at = 0; at < islands.size(); ++at) {
            if (islands[at]->generation >= 0) wheels[at].emplace(islands[at]->population);
        }
        std::atomic<bool> halted = false;
#pragma omp parallel for num_threads(threads_) schedule(static)
        for (std::size_t task = 0; task < islands.size() * size; ++task) {
            if (task > 0 && halt()) {
                halted = true;
                continue;
            }
            offspring[task / size][task % size] = breed(*islands[task / size], wheels[task / size], task % size);
        }
        if (halted) {
            if (offspring[0][0].priority.empty()) offspring[0][0] = breed(*islands[0], {}, 0);
            return {true, offspring[0][0]};
        }
        for (std::size_t at = 0; at < islands.size(); ++at) select(*islands[at], offspring[at]);
        return {};
    }

    [[nodiscard]] Schedule schedule(const Individual& individual) const override {
        return ga::decode_plainly(instance_, settings_.decoder, individual.priority);
    }

    [[nodiscard]] double diversity(const Island& island) const override {
        const std::vector<Individual>& people = island.population;
        if (people.size() < 2) return 0;
        std::int64_t different = 0;
        for (std::size_t at = 0; at < people.size(); ++at) {
            const std::vector<Priority>& other = people[(at + 1) % people.size()].priority;
            for (std::size_t gene = 0; gene < other.size(); ++gene)
                different += people[at].priority[gene] != other[gene];
        }
        return static_cast<double>(different) / static_cast<double>(people.size() * instance_.operations.size());
    }

    [[nodiscard]] int tasks_per_island() const override { return settings_.population; }

private:
    [[nodiscard]] Random stream(const Island& island, std::uint64_t offspring) const {
        return {settings_.seed, static_cast<std::uint64_t>(island.index),
                static_cast<std::uint64_t>(island.generation + 1), offspring};
    }

    [[nodiscard]] Individual breed(const Island& island, const std::optional<Wheel>& wheel, std::size_t place) const {
        Random random = stream(island, place);
        const int genes = instance_.operation_count();
        Individual child;
        if (!wheel) {
            child.priority.resize(genes);
            std::iota(child.priority.begin(), child.priority.end(), 0);
            random.shuffle(child.priority);
            if (place == 0 && settings_.start_from) {
                Priority next = genes;
                for (const OperationId operation : settings_.start_from->by_start()) child.priority[operation] = --next;
            }
        } else {
            const bool crossed = random.chance(settings_.crossover_rate);
            const bool mutated = random.chance(settings_.mutation_rate);
            if (!crossed && !mutated) return child;
            child.priority = island.population[wheel->spin(random)].priority;
            if (crossed) {
                std::vector<bool> replaced(genes);
                std::vector<int> places;
                for (int gene = 0; gene < genes; ++gene) {
                    if (random.chance(0.5)) continue;
                    replaced[child.priority[gene]] = true;
                    places.push_back(gene);
                }
                auto next = places.begin();
                for (const Priority value : island.population[wheel->spin(random)].priority) {
                    if (replaced[value]) child.priority[*next++] = value;
                }
            }
            if (mutated) {
                const int first = random.below(genes);
                std::swap(child.priority[first], child.priority[random.below(genes)]);
            }
        }
        child.makespan = schedule(child).makespan();
        return child;
    }

    void select(Island& island, std::vector<Individual>& offspring) const {
        Random random = stream(island, settings_.population);
        for (Individual& child : offspring) {
            if (child.priority.empty()) continue;
            ++island.evaluations;
            if (island.best.priority.empty() || child.makespan < island.best.makespan) island.best = child;
            island.population.push_back(std::move(child));
        }
        if (++island.generation == 0) return;
        std::vector<Individual> pool = std::exchange(island.population, {});
        std::ranges::stable_sort(pool, {}, &Individual::makespan);
        const Wheel wheel(pool);
        for (int place = 0; place < settings_.population; ++place) {
            island.population.push_back(pool[place < settings_.elite ? place : wheel.spin(random)]);
        }
    }

    const Instance& instance_;
    SearchSettings settings_;
    int threads_;
};

}  // namespace

std::unique_ptr<Search> make_ga(const Instance& instance, const SearchSettings& settings, int threads) {
    return std::make_unique<Ga>(instance, settings, threads);
}

std::string vector_target() {
    const std::int64_t targets = hwy::SupportedTargets() & HWY_TARGETS;
    return hwy::TargetName(targets & -targets);
}

}  // namespace isleplan
