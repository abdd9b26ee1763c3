#include "study/dispatch.hpp"

#include <utility>

#include "islands/mpi/waiting.hpp"

namespace isleplan {
namespace {

bool is_set(const std::atomic<bool>* flag) { return flag != nullptr && flag->load(); }

class HeadOffice final : public Dispatch {
public:
    HeadOffice(Ranks leaders, Ledger& ledger, const std::atomic<bool>* interrupt)
        : leaders_(std::move(leaders)),
          ledger_(ledger),
          interrupt_(interrupt),
          branches_at_work_(leaders_.size() - 1) {}

    std::optional<Order> exchange(const Outcome& outcome) override {
        poll();
        std::optional<Order> order = answer(0, outcome);
        if (order) return order;
        wait_until([&] {
            poll();
            return branches_at_work_ == 0;
        });
        return std::nullopt;
    }

    void poll() override {
        if (is_set(interrupt_)) halt_everyone();
        while (const std::optional<Letter> letter = take_letter(leaders_)) {
            const std::optional<Order> order = answer(letter->sender, decode_outcome(letter->text));
            send_letter(leaders_, letter->sender, encode(order));
            if (!order) --branches_at_work_;
        }
        ledger_.show_progress();
    }

private:
    std::optional<Order> answer(int group, const Outcome& outcome) {
        ledger_.settle(group, outcome);
        if (outcome.signalled) halt_everyone();
        return halted ? std::nullopt : ledger_.assign(group);
    }

    void halt_everyone() {
        if (halted.exchange(true)) return;
        for (const int group : ledger_.busy_groups()) {
            if (group != 0) send_letter(leaders_, group, halt_message);
        }
    }

    Ranks leaders_;
    Ledger& ledger_;
    const std::atomic<bool>* interrupt_;
    int branches_at_work_;
};

class Branch final : public Dispatch {
public:
    Branch(Ranks leaders, const std::atomic<bool>* interrupt) : leaders_(std::move(leaders)), interrupt_(interrupt) {}

    std::optional<Order> exchange(const Outcome& outcome) override {
        send_letter(leaders_, 0, encode(outcome));
        std::optional<Letter> letter;
        // A halt that crossed the outcome is followed by the dismissal.
        wait_until([&] {
            letter = take_letter(leaders_);
            return letter && letter->text != halt_message;
        });
        return decode_order(letter->text);
    }

    /// During a run, the only letter that can come is a halt.
    void poll() override {
        if (is_set(interrupt_) || take_letter(leaders_)) halted = true;
    }

private:
    Ranks leaders_;
    const std::atomic<bool>* interrupt_;
};

}  // namespace

std::unique_ptr<Dispatch> make_dispatch(const Ranks& leaders, Ledger* ledger, const std::atomic<bool>* interrupt) {
    if (ledger != nullptr) return std::make_unique<HeadOffice>(leaders, *ledger, interrupt);
    return std::make_unique<Branch>(leaders, interrupt);
}

}  // namespace isleplan
