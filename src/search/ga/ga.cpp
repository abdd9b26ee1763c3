#include "search/ga/ga.hpp"

#include <algorithm>
#include <atomic>
#include <utility>

#include "search/ga/breeder.hpp"
#include "search/ga/decoder/plain_decoder.hpp"
#include "search/ga/diversity.hpp"
#include "search/parallel_for.hpp"

namespace isleplan::ga {
namespace {

/// About how many individuals a thread breeds and decodes in so many milliseconds, but at least one.
std::size_t individuals_in(std::size_t milliseconds, const DecoderTables& tables) {
    std::size_t alternatives = 0;
    for (const Operation& operation : tables.instance.operations) alternatives += operation.alternatives.size();
    const std::size_t nanoseconds_each = tables.dispatch ? 4 : 40;
    return std::max<std::size_t>(1, milliseconds * 1'000'000 / (alternatives * nanoseconds_each));
}

/// A small batch wastes vector lanes, so one may take up to four intervals between polls, unless a stop would feel it.
std::size_t widest_batch(const DecoderTables& tables) {
    return std::min<std::size_t>({batch_lanes, 4 * individuals_in(1, tables), individuals_in(100, tables)});
}

/// What one thread works with. No two workers share a cache line.
struct alignas(128) Worker {
    std::optional<Breeder> breeder;     ///< The thread that uses it makes it, so its memory is local.
    std::vector<Individual> offspring;  ///< These serve the islands that it breeds alone.
    std::size_t until_poll = 0;
    const Individual* best = nullptr;  ///< The best that it has bred for its current island.
    bool halted = false;
    /// What it has evaluated in this call, less what it has added to islands' counts. Only the sum over all workers has
    /// a meaning.
    std::int64_t uncounted = 0;
};

/// The offspring of an island that several workers share. They claim them in chunks of equal size.
struct alignas(128) SharedOffspring {
    std::vector<Individual> offspring;
    std::atomic<std::size_t> chunks_taken = 0;
    std::atomic<std::size_t> chunks_done = 0;
};

/// Each worker first advances an equal number of islands on its own, in its own cache. Then they share the islands that
/// are left over, batch by batch. Nobody waits for another: whoever does an island's last chunk ends its generation.
class Ga final : public Search {
public:
    Ga(const Instance& instance, SearchSettings settings, int threads)
        : settings_(std::move(settings)),
          tables_(instance, settings_.objective, DecoderTables::default_bytes, settings_.change_cost),
          poll_interval_(individuals_in(1, tables_)),
          widest_batch_(widest_batch(tables_)),
          workers_(threads),
          shared_(threads - 1) {}

    Advance advance(std::span<Island* const> islands, const Halt& halt) override {
        for (SharedOffspring& shared : std::span(shared_).first(islands.size() % workers_.size())) {
            shared.offspring.resize(settings_.population);
            shared.chunks_taken.store(0, std::memory_order_relaxed);
            shared.chunks_done.store(0, std::memory_order_relaxed);
        }
        run_workers(static_cast<int>(workers_.size()), workload(islands.size()), halt,
                    [&](int number) { work(number, islands, halt); });
        return outcome(islands);
    }

    [[nodiscard]] Schedule schedule(const Individual& individual) const override {
        return decode_plainly(tables_.instance, settings_.decoder, individual.priority, individual.branch);
    }

    [[nodiscard]] double diversity(const Island& island) const override {
        return priority_diversity(island.population);
    }

    [[nodiscard]] int tasks_per_island() const override { return settings_.population; }

private:
    [[nodiscard]] Workload workload(std::size_t islands) const {
        constexpr std::size_t brief_milliseconds = 20;
        const std::size_t brief_individuals = brief_milliseconds * poll_interval_ * workers_.size();
        return islands * settings_.population > brief_individuals ? Workload::lengthy : Workload::brief;
    }

    void work(std::size_t number, std::span<Island* const> islands, const Halt& halt) {
        Worker& worker = workers_[number];
        const std::size_t each = islands.size() / workers_.size();
        const std::span left_over = islands.last(islands.size() % workers_.size());
        worker.until_poll = 0;
        worker.halted = false;
        worker.uncounted = 0;
        for (Island* island : islands.subspan(number * each, each)) {
            if (!work_alone(*island, worker, halt)) return;
        }
        for (std::size_t visit = 0; visit < left_over.size(); ++visit) {
            const std::size_t at = (number + visit) % left_over.size();
            if (!help(*left_over[at], shared_[at], chunk_size(left_over.size()), worker, halt)) return;
        }
    }

    /// Returns false if it was halted.
    bool work_alone(Island& island, Worker& worker, const Halt& halt) {
        worker.best = nullptr;
        worker.offspring.resize(settings_.population);
        const std::span offspring = std::span(worker.offspring).first(breeder_of(worker).draw_variations(island));
        if (!breed(island, 0, offspring, worker, halt)) return false;
        end_generation(island, offspring, worker);
        return true;
    }

    /// A chunk is one batch, or less if that would leave workers idle.
    [[nodiscard]] std::size_t chunk_size(std::size_t shared_islands) const {
        const std::size_t even = (shared_islands * settings_.population + workers_.size() - 1) / workers_.size();
        return std::min(even, widest_batch_);
    }

    /// Breeds chunks until none is left, and returns false if halted. Only a worker that holds a chunk may read the
    /// island, since the last to finish changes it.
    bool help(Island& island, SharedOffspring& shared, std::size_t size, Worker& worker, const Halt& halt) {
        const std::size_t chunks = (shared.offspring.size() + size - 1) / size;
        const auto take_chunk = [&] { return shared.chunks_taken.fetch_add(1, std::memory_order_relaxed); };
        std::size_t chunk = take_chunk();
        if (chunk >= chunks) return true;

        const std::span offspring = std::span(shared.offspring).first(breeder_of(worker).draw_variations(island));
        worker.best = nullptr;
        std::size_t done = 0;
        for (; chunk < chunks; chunk = take_chunk(), ++done) {
            const std::size_t first = std::min(chunk * size, offspring.size());
            if (!breed(island, first, offspring.subspan(first, std::min(size, offspring.size() - first)), worker,
                       halt)) {
                return false;
            }
        }
        if (shared.chunks_done.fetch_add(done, std::memory_order_acq_rel) + done == chunks) {
            end_generation(island, offspring, worker);
        }
        return true;
    }

    /// Fills `offspring` with the island's children from number `first` on, and returns false if halted.
    bool breed(const Island& island, std::size_t first, std::span<Individual> offspring, Worker& worker,
               const Halt& halt) {
        std::size_t done = 0;
        do {
            if (worker.until_poll == 0) {
                worker.halted = halt();
                if (worker.halted) return false;
                worker.until_poll = poll_interval_;
            }
            const std::span batch = offspring.subspan(done, std::min(offspring.size() - done, widest_batch_));
            if (!batch.empty()) breeder_of(worker).breed(island, first + done, batch);
            for (const Individual& child : batch) {
                if (worker.best == nullptr || child.score < worker.best->score) worker.best = &child;
            }
            worker.until_poll -= std::clamp<std::size_t>(batch.size(), 1, worker.until_poll);
            worker.uncounted += std::ssize(batch);
            done += batch.size();
        } while (done < offspring.size());
        return true;
    }

    void end_generation(Island& island, std::span<Individual> offspring, Worker& worker) {
        worker.uncounted -= std::ssize(offspring);
        breeder_of(worker).end_generation(island, offspring);
    }

    Breeder& breeder_of(Worker& worker) {
        return worker.breeder ? *worker.breeder : worker.breeder.emplace(tables_, settings_);
    }

    /// Reports a halt, with the best that the workers had bred by then.
    Advance outcome(std::span<Island* const> islands) {
        Advance all;
        for (const Worker& worker : workers_) {
            all.unfinished_evaluations += worker.uncounted;
            if (!worker.halted) continue;
            all.halted = true;
            if (worker.best == nullptr) continue;
            if (!all.unfinished_best || worker.best->score < all.unfinished_best->score) {
                all.unfinished_best = *worker.best;
            }
        }
        if (!all.halted || all.unfinished_best) return all;

        const auto unfounded = std::ranges::find(islands, -1, &Island::generation);
        if (unfounded != islands.end()) {
            breeder_of(workers_.front()).breed(**unfounded, 0, {&all.unfinished_best.emplace(), 1});
            ++all.unfinished_evaluations;
        }
        return all;
    }

    SearchSettings settings_;
    DecoderTables tables_;
    std::size_t poll_interval_;  ///< A worker polls for a halt after this many individuals.
    std::size_t widest_batch_;
    std::vector<Worker> workers_;
    std::vector<SharedOffspring> shared_;
};

}  // namespace
}  // namespace isleplan::ga

namespace isleplan {

std::unique_ptr<Search> make_ga(const Instance& instance, const SearchSettings& settings, int threads) {
    return std::make_unique<ga::Ga>(instance, settings, threads);
}

}  // namespace isleplan
