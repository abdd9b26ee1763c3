// The flexible job shop whose times depend on the worker, after Hutter, Steinberger and Hellwig.

#include <fmt/format.h>

#include <utility>
#include <vector>

#include "formats/layouts/layouts.hpp"
#include "formats/layouts/shop.hpp"
#include "model/limits.hpp"

namespace isleplan::layouts {
namespace {

std::string numbered_worker(std::int64_t number) { return fmt::format("W{}", number); }

/// The workers and their times, for each machine of each operation in the order of the file.
class WorkerTimes {
public:
    WorkerTimes(Words& words, std::int64_t workers) : words_(words), workers_(workers), last_list_(workers + 1) {}

    /// Reads a count, and as many pairs "worker time".
    void read_list() {
        const std::int64_t count = words_.count("a count of workers", 1, workers_);
        words_.faults().require_at_most("", total_ += count, limits::alternatives, "alternatives or more");
        ByWorker<Time>& times = lists_.emplace_back();
        while (std::ssize(times) < count) {
            const std::int64_t worker = words_.count("a worker", 1, workers_);
            if (std::exchange(last_list_[worker], lists_.size()) == lists_.size())
                words_.fail(fmt::format("duplicate worker {} on one machine of an operation", worker));
            times.emplace_back(numbered_worker(worker), words_.time());
        }
    }

    /// Puts the lists in place of the machines' plain times.
    void move_into(InstanceSpec& spec) && {
        for (std::int64_t worker = 1; worker <= workers_; ++worker) spec.workers.push_back({numbered_worker(worker)});
        auto list = lists_.begin();
        for (PartSpec& part : spec.parts) {
            for (OperationSpec& operation : part.operations) {
                for (auto& time : std::exchange(operation.times, {}))
                    operation.times_by_worker.emplace_back(std::move(time.first), std::move(*list++));
            }
        }
    }

private:
    Words& words_;
    std::int64_t workers_;
    std::int64_t total_ = 0;
    std::vector<ByWorker<Time>> lists_;
    std::vector<std::size_t> last_list_;  ///< For each worker, the last list that named it, from 1.
};

}  // namespace

std::string read_worker_times(Words& words, InstanceSpec& spec) {
    Shop shop(words);
    if (words.at_line_end()) words.fail("found two numbers, expected the counts of jobs, machines and workers");
    WorkerTimes times(words, words.count("a count of workers", 1, limits::workers));
    shop.read_jobs([&] {
        for (auto left = words.count("a count of operations", 1, limits::operations_per_part); left > 0; --left) {
            shop.begin_operation();
            for (auto more = words.count("a count of machines", 1, shop.machines()); more > 0; --more) {
                shop.add(shop.read_machine(), 0);
                times.read_list();
            }
        }
    });
    const std::string numbering = shop.finish(spec, 1, Shop::Order::listed);
    std::move(times).move_into(spec);
    return "flexible job shop with times by worker, " + numbering;
}

}  // namespace isleplan::layouts
