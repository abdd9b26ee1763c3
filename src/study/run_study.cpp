#include "study/run_study.hpp"

#include <fmt/core.h>

#include "islands/mpi/bytes.hpp"
#include "isleplan/formats/instance_file.hpp"
#include "isleplan/model/errors.hpp"
#include "run/resources/threads.hpp"
#include "run/run.hpp"
#include "study/dispatch.hpp"

namespace isleplan {
namespace {

/// Copies of rank 0's instances on the other ranks, and nothing on rank 0.
std::vector<StudyInstance> copy_instances(const Ranks& ranks, const Ledger* ledger) {
    if (ranks.size() == 1) return {};
    const std::size_t count = from_root(ranks, ledger != nullptr ? ledger->study().instances.size() : 0);
    std::vector<StudyInstance> copies;
    for (std::size_t index = 0; index < count; ++index) {
        const StudyInstance* original = ledger != nullptr ? &ledger->study().instances[index] : nullptr;
        const std::string path = ranks.broadcast(original != nullptr ? original->path.string() : "");
        const std::string json = ranks.broadcast(original != nullptr ? instance_to_json(original->instance) : "");
        ranks.agree([&] {
            if (original == nullptr) copies.push_back({{}, path, {}, parse_instance(json, path, "json").instance});
        });
    }
    return copies;
}

/// The ranks that do one run after another together.
struct Crew {
    Ranks ranks;
    std::unique_ptr<Dispatch> dispatch;  ///< On its leader alone.
    const std::atomic<bool>* interrupt;
    const std::vector<StudyInstance>& instances;
    StudyFolder folder;
    int threads;  ///< Unless the study says. A run on its own would not know of the other groups on its host.

    void work() const {
        for (Outcome outcome;;) {
            const std::optional<Order> order =
                decode_order(ranks.broadcast(dispatch ? encode(dispatch->exchange(outcome)) : ""));
            if (!order) return;
            outcome = attempt(*order);
        }
    }

    [[nodiscard]] Outcome attempt(const Order& order) const {
        Outcome outcome;
        try {
            ranks.agree([&] {
                if (dispatch) outcome.set_aside = folder.clear_for_attempt(order.id);
            });
            const StudyInstance& entry = instances[order.instance];
            RunContext context{.instance_path = entry.path.string()};
            if (dispatch) context.poll = [this] { dispatch->poll(); };
            const RunResult result =
                solve_on(entry.instance, options_for(order), ranks, observer_for(outcome), context);
            outcome.signalled = result.stop == Stop::signal;
            outcome.status.stage = outcome.signalled ? RunStage::interrupted : RunStage::done;
        } catch (const std::exception& error) {
            outcome.status = {RunStage::failed, error.what()};
        }
        if (dispatch && dispatch->halted) outcome.signalled = true;
        return outcome;
    }

    [[nodiscard]] Options options_for(const Order& order) const {
        return order.options.over(
            {{"islands", 1}, {"threads", threads}, {"out", folder.run_file(order.id).string()}, {"resume", true}});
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
    std::unique_ptr<Ledger> ledger;
    ranks.agree([&] {
        if (request.ranks_per_run < 1 || request.ranks_per_run > ranks.size()) {
            throw InputError(fmt::format("--ranks-per-run: found {}, expected 1 to {}, the number of ranks",
                                         request.ranks_per_run, ranks.size()));
        }
        if (ranks.rank() == 0) ledger = std::make_unique<Ledger>(request, observer);
    });
    const std::vector<StudyInstance> copies = copy_instances(ranks, ledger.get());

    const bool leads = ranks.rank() % request.ranks_per_run == 0;
    const Ranks leaders = ranks.split(leads ? 0 : 1);
    const Crew crew{.ranks = ranks.split(ranks.rank() / request.ranks_per_run),
                    .dispatch = leads ? make_dispatch(leaders, ledger.get(), observer.interrupt) : nullptr,
                    .interrupt = observer.interrupt,
                    .instances = ledger ? ledger->study().instances : copies,
                    .folder = StudyFolder(request.folder),
                    .threads = place_threads(ranks, std::nullopt, ranks.size()).threads};
    crew.work();

    StudyResult result = ledger ? ledger->result() : StudyResult{};
    result.counts = from_root(ranks, result.counts);
    result.interrupted = from_root(ranks, result.interrupted);
    result.attempted = from_root(ranks, result.attempted);
    return result;
}

}  // namespace isleplan
