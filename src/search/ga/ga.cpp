#include "search/ga/ga.hpp"

#include <omp.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <exception>
#include <thread>
#include <utility>

#include "search/ga/breeder.hpp"
#include "search/ga/diversity.hpp"
#include "search/ga/plain_decoder.hpp"

namespace isleplan::ga {
namespace {

/// About how many individuals a thread breeds and decodes in a millisecond.
std::size_t individuals_per_millisecond(const DecoderTables& tables) {
    std::size_t alternatives = 0;
    for (const Operation& operation : tables.instance.operations) alternatives += operation.alternatives.size();
    const std::size_t nanoseconds_each = tables.dispatch ? 4 : 40;
    return std::max<std::size_t>(1, 1'000'000 / (alternatives * nanoseconds_each));
}

/// One thread's things. No two workers share a cache line.
struct alignas(128) Worker {
    std::optional<Breeder> breeder;        ///< Made by the thread that uses it.
    std::vector<Individual> own_brood;     ///< For the islands that it has to itself.
    std::vector<Individual> shared_brood;  ///< For the island that it begins and later workers continue.
    alignas(128) std::atomic<std::size_t> shared_slices_done = 0;

    alignas(128) std::size_t until_poll = 0;
    Advance outcome;
    std::exception_ptr failure;
};

/// Each island's offspring are cut into as many slices as there are workers, and each worker takes a run of as many
/// slices as there are islands. So the work is even, most islands stay with one thread, and nobody waits for another:
/// whoever finishes the last slice of an island ends its generation.
class Ga final : public Search {
public:
    Ga(const Instance& instance, SearchSettings settings, int threads)
        : settings_(std::move(settings)),
          tables_(instance),
          poll_interval_(individuals_per_millisecond(tables_)),
          workers_(threads) {}

    Advance advance(std::span<Island* const> islands, const Halt& halt) override {
        prepare_shared_broods(islands.size());
        if (workers_.size() == 1) {
            work(0, islands, halt);
        } else {
            work_in_team(islands, halt);
        }
        return outcome(islands);
    }

    [[nodiscard]] Schedule schedule(const Individual& individual) const override {
        return decode_plainly(tables_.instance, settings_.decoder, individual.priority);
    }

    [[nodiscard]] double diversity(const Island& island) const override {
        return priority_diversity(island.population);
    }

    [[nodiscard]] int tasks_per_island() const override { return settings_.population; }

private:
    /// The worker that has the island's first slice.
    Worker& host(std::size_t island, std::size_t islands) { return workers_[island * workers_.size() / islands]; }

    void prepare_shared_broods(std::size_t islands) {
        for (std::size_t worker = 1; worker < workers_.size(); ++worker) {
            const std::size_t first_slice = worker * islands;
            if (first_slice % workers_.size() == 0) continue;
            Worker& first = host(first_slice / workers_.size(), islands);
            first.shared_brood.resize(settings_.population);
            first.shared_slices_done.store(0, std::memory_order_relaxed);
        }
    }

    void work_in_team(std::span<Island* const> islands, const Halt& halt) {
        constexpr std::size_t long_milliseconds = 20;
        const int team = static_cast<int>(workers_.size());
        const bool is_long = islands.size() * settings_.population > long_milliseconds * poll_interval_ * team;
        std::atomic<int> working = team;
#pragma omp parallel num_threads(team)
        {
#pragma omp for schedule(static, 1) nowait
            for (int worker = 0; worker < team; ++worker) {
                work(worker, islands, halt);
                if (is_long) --working;
            }
            if (is_long && omp_get_thread_num() == 0) keep_polling(working, halt);
        }
    }

    /// Only the calling thread hears of a halt on another rank, so it must not sleep in the team's barrier for long.
    void keep_polling(const std::atomic<int>& working, const Halt& halt) noexcept {
        try {
            while (working > 0 && !halt()) std::this_thread::sleep_for(std::chrono::microseconds(100));
        } catch (...) {
            workers_.front().failure = std::current_exception();
        }
    }

    void work(std::size_t number, std::span<Island* const> islands, const Halt& halt) noexcept {
        Worker& worker = workers_[number];
        const std::size_t slices = workers_.size();
        const std::size_t end = (number + 1) * islands.size();
        worker.until_poll = 0;
        try {
            for (std::size_t slice = number * islands.size(); slice < end && !worker.outcome.halted;) {
                const std::size_t at = slice / slices;
                const std::size_t count = std::min(end, (at + 1) * slices) - slice;
                work_on(*islands[at], slice % slices, count, worker, host(at, islands.size()), halt);
                slice += count;
            }
        } catch (...) {
            worker.failure = std::current_exception();
        }
    }

    void work_on(Island& island, std::size_t first_slice, std::size_t count, Worker& worker, Worker& island_host,
                 const Halt& halt) {
        const std::size_t slices = workers_.size();
        const bool alone = count == slices;
        if (alone) worker.own_brood.resize(settings_.population);
        const std::size_t planned = breeder_of(worker).plan(island);
        const auto brood = std::span(alone ? worker.own_brood : island_host.shared_brood).first(planned);

        const std::size_t first = planned * first_slice / slices;
        const std::size_t end = planned * (first_slice + count) / slices;
        if (!breed(island, first, brood.subspan(first, end - first), worker, halt)) return;
        if (alone || island_host.shared_slices_done.fetch_add(count, std::memory_order_acq_rel) + count == slices) {
            worker.breeder->renew(island, brood);
        }
    }

    /// Fills `share` with the offspring from number `first` on. False if halted.
    bool breed(const Island& island, std::size_t first, std::span<Individual> share, Worker& worker,
               const Halt& halt) const {
        // A batch may outlast a millisecond, since a small one wastes lanes, but not by far.
        const std::size_t widest = std::min<std::size_t>(batch_lanes, poll_interval_ * 4);
        std::size_t done = 0;
        do {
            if (worker.until_poll == 0) {
                worker.outcome.halted = halt();
                worker.until_poll = poll_interval_;
            }
            if (worker.outcome.halted) {
                if (done > 0)
                    worker.outcome.unfinished_best =
                        *std::ranges::min_element(share.first(done), {}, &Individual::makespan);
                return false;
            }
            const std::size_t size = std::min(share.size() - done, widest);
            if (size > 0) worker.breeder->breed(island, first + done, share.subspan(done, size));
            worker.until_poll -= std::clamp<std::size_t>(size, 1, worker.until_poll);
            done += size;
        } while (done < share.size());
        return true;
    }

    Breeder& breeder_of(Worker& worker) {
        return worker.breeder ? *worker.breeder : worker.breeder.emplace(tables_, settings_);
    }

    /// Gathers and clears what the workers have to tell.
    Advance outcome(std::span<Island* const> islands) {
        Advance all;
        std::exception_ptr failure;
        for (Worker& worker : workers_) {
            if (worker.failure) failure = std::exchange(worker.failure, nullptr);
            if (!worker.outcome.halted) continue;
            all.halted = true;
            std::optional<Individual> best = std::exchange(worker.outcome, {}).unfinished_best;
            if (best && (!all.unfinished_best || best->makespan < all.unfinished_best->makespan)) {
                all.unfinished_best = std::move(best);
            }
        }
        if (failure) std::rethrow_exception(failure);
        if (!all.halted || all.unfinished_best) return all;

        const auto unfounded = std::ranges::find(islands, -1, &Island::generation);
        if (unfounded != islands.end()) {
            breeder_of(workers_.front()).breed(**unfounded, 0, {&all.unfinished_best.emplace(), 1});
        }
        return all;
    }

    SearchSettings settings_;
    DecoderTables tables_;
    std::size_t poll_interval_;  ///< In individuals.
    std::vector<Worker> workers_;
};

}  // namespace
}  // namespace isleplan::ga

namespace isleplan {

std::unique_ptr<Search> make_ga(const Instance& instance, const SearchSettings& settings, int threads) {
    return std::make_unique<ga::Ga>(instance, settings, threads);
}

}  // namespace isleplan
