#include "study/dispatch.hpp"

#include <deque>
#include <utility>

#include "islands/mpi/waiting.hpp"

namespace isleplan {
namespace {

bool is_set(const std::atomic<bool>* flag) { return flag != nullptr && flag->load(); }

class Coordinator final : public Dispatch {
public:
    Coordinator(Ranks leaders, RunQueue& queue, const std::atomic<bool>* interrupt)
        : leaders_(std::move(leaders)), queue_(queue), interrupt_(interrupt), groups_at_work_(leaders_.size() - 1) {}

    std::optional<Assignment> exchange(const Outcome& outcome) override {
        poll();
        settle(0, outcome);
        std::optional<Assignment> assignment;
        wait_until([&] {
            assignment = assign(0);
            poll();
            return assignment || (groups_at_work_ == 0 && !may_have_more());
        });
        return assignment;
    }

    void poll() override {
        if (is_set(interrupt_)) halt_everyone();
        while (const std::optional<Message> message = take_message(leaders_)) {
            settle(message->sender, decode_outcome(message->text));
            free_groups_.push_back(message->sender);
        }
        answer_free_groups();
        queue_.show_progress();
    }

private:
    void settle(int group, const Outcome& outcome) {
        queue_.settle(group, outcome);
        if (outcome.signalled) halt_everyone();
    }

    std::optional<Assignment> assign(int group) { return halted ? std::nullopt : queue_.assign(group); }
    [[nodiscard]] bool may_have_more() const { return !halted && queue_.may_have_more(); }

    /// Between the rounds of a race, a group waits for its answer.
    void answer_free_groups() {
        for (; !free_groups_.empty(); free_groups_.pop_front()) {
            const std::optional<Assignment> assignment = assign(free_groups_.front());
            if (!assignment && may_have_more()) return;
            send_message(leaders_, free_groups_.front(), encode(assignment));
            if (!assignment) --groups_at_work_;
        }
    }

    void halt_everyone() {
        if (halted.exchange(true)) return;
        for (const int group : queue_.busy_groups()) {
            if (group != 0) send_message(leaders_, group, halt_message);
        }
    }

    Ranks leaders_;
    RunQueue& queue_;
    const std::atomic<bool>* interrupt_;
    int groups_at_work_;
    std::deque<int> free_groups_;
};

class GroupLeader final : public Dispatch {
public:
    GroupLeader(Ranks leaders, const std::atomic<bool>* interrupt)
        : leaders_(std::move(leaders)), interrupt_(interrupt) {}

    std::optional<Assignment> exchange(const Outcome& outcome) override {
        send_message(leaders_, 0, encode(outcome));
        std::optional<Message> message;
        // A halt that was sent before the outcome arrived is skipped, since the final answer follows it.
        wait_until([&] {
            message = take_message(leaders_);
            return message && message->text != halt_message;
        });
        return decode_assignment(message->text);
    }

    /// During a run, the only message that can come is a halt.
    void poll() override {
        if (is_set(interrupt_) || take_message(leaders_)) halted = true;
    }

private:
    Ranks leaders_;
    const std::atomic<bool>* interrupt_;
};

}  // namespace

std::unique_ptr<Dispatch> make_dispatch(const Ranks& leaders, RunQueue* queue, const std::atomic<bool>* interrupt) {
    if (queue != nullptr) return std::make_unique<Coordinator>(leaders, *queue, interrupt);
    return std::make_unique<GroupLeader>(leaders, interrupt);
}

}  // namespace isleplan
