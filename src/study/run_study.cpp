#include "study/run_study.hpp"

#include <fmt/format.h>

#include "islands/mpi/bytes.hpp"
#include "isleplan/formats/instance_file.hpp"
#include "isleplan/model/errors.hpp"
#include "run/resources/threads.hpp"
#include "run/run.hpp"
#include "study/dispatch.hpp"

namespace isleplan {
namespace {

/// Copies of rank 0's instances on the other ranks, and nothing on rank 0.
std::vector<StudyInstance> copy_instances(const Ranks& ranks, const RunQueue* queue) {
    if (ranks.size() == 1) return {};
    const std::size_t count = from_root(ranks, queue != nullptr ? queue->study().instances.size() : 0);
    std::vector<StudyInstance> copies;
    for (std::size_t index = 0; index < count; ++index) {
        const StudyInstance* original = queue != nullptr ? &queue->study().instances[index] : nullptr;
        const std::string path = ranks.broadcast(original != nullptr ? original->path.string() : "");
        const std::string json = ranks.broadcast(original != nullptr ? instance_to_json(original->instance) : "");
        ranks.agree([&] {
            if (original == nullptr) copies.push_back({{}, path, {}, parse_instance(json, path, "json").instance});
        });
    }
    return copies;
}

/// The ranks that do one run after another together.
struct RankGroup {
    Ranks ranks;
    std::unique_ptr<Dispatch> dispatch;  ///< Only its leader has one.
    const std::atomic<bool>* interrupt;
    RankWatch* watch;
    const std::vector<StudyInstance>& instances;
    StudyFolder folder;
    /// Each rank's threads, unless the study sets them. A run would not know of the other groups on its host.
    int threads;
    bool threads_are_given;  ///< Then they hold for every run.

    void work() const {
        KnownBounds bounds;
        for (Outcome outcome;;) {
            const std::optional<Assignment> assignment =
                decode_assignment(ranks.broadcast(dispatch ? encode(dispatch->exchange(outcome)) : ""));
            if (!assignment) return;
            const RankWatch::Hold in_hand = dispatch && watch != nullptr ? watch->hold(ranks.size()) : nullptr;
            outcome = attempt(*assignment, bounds);
        }
    }

    [[nodiscard]] Outcome attempt(const Assignment& assignment, KnownBounds& bounds) const {
        Outcome outcome;
        try {
            ranks.agree([&] {
                if (dispatch) outcome.set_aside = folder.clear_for_attempt(assignment.id);
            });
            const StudyInstance& entry = instances[assignment.instance];
            RunContext context{.instance_path = entry.path.string(), .bounds = &bounds};
            if (dispatch) context.poll = [this] { dispatch->poll(); };
            const RunResult result =
                solve_on(entry.instance, options_for(assignment), ranks, observer_for(outcome), context);
            outcome.signalled = result.stop == Stop::signal;
            outcome.status.stage = outcome.signalled ? RunStage::interrupted : RunStage::done;
            outcome.status.value = result.value.ticks;
        } catch (const std::exception& error) {
            outcome.status = {RunStage::failed, error.what()};
        }
        if (dispatch && dispatch->halted) outcome.signalled = true;
        return outcome;
    }

    [[nodiscard]] Options options_for(const Assignment& assignment) const {
        Options options = assignment.options;
        if (threads_are_given) options.erase("threads");
        return options.over(
            {{"islands", 1}, {"threads", threads}, {"out", folder.run_file(assignment.id).string()}, {"resume", true}});
    }

    [[nodiscard]] RunObserver observer_for(Outcome& outcome) const {
        RunObserver observer{.interrupt = interrupt};
        if (dispatch) {
            observer.warning = [&outcome](const std::string& warning) { outcome.warnings.push_back(warning); };
            observer.interrupt = &dispatch->halted;
        }
        return observer;
    }
};

}  // namespace

StudyResult run_study(const StudyRequest& request, const Ranks& ranks, const StudyObserver& observer) {
    const std::vector<RankMemory> memory = gather_memory(ranks);
    const Placement placement = place_threads(ranks, request.threads, ranks.size());
    std::unique_ptr<RunQueue> queue;
    ranks.agree([&] {
        if (request.ranks_per_run < 1 || request.ranks_per_run > ranks.size()) {
            throw InputError(fmt::format("--ranks-per-run: found {}, expected 1 to {}, the number of ranks",
                                         request.ranks_per_run, ranks.size()));
        }
        if (ranks.rank() == 0) queue = std::make_unique<RunQueue>(request, observer, memory);
        if (queue && observer.warning) std::ranges::for_each(queue->study().warnings, observer.warning);
        if (placement.pinning_warning && observer.warning) observer.warning(*placement.pinning_warning);
    });
    const std::vector<StudyInstance> copies = copy_instances(ranks, queue.get());

    const bool leads = ranks.rank() % request.ranks_per_run == 0;
    const Ranks leaders = ranks.split(leads ? 0 : 1);
    const RankGroup group{.ranks = ranks.split(ranks.rank() / request.ranks_per_run),
                          .dispatch = leads ? make_dispatch(leaders, queue.get(), observer.interrupt) : nullptr,
                          .interrupt = observer.interrupt,
                          .watch = observer.watch,
                          .instances = queue ? queue->study().instances : copies,
                          .folder = StudyFolder(request.folder),
                          .threads = placement.threads,
                          .threads_are_given = request.threads.has_value()};
    group.work();

    StudyResult result = queue ? queue->result() : StudyResult{};
    result.counts = from_root(ranks, result.counts);
    result.interrupted = from_root(ranks, result.interrupted);
    result.attempted = from_root(ranks, result.attempted);
    return result;
}

}  // namespace isleplan
