#include "model/checker/blame.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>
#include <tuple>
#include <utility>

#include "model/calendars/dates.hpp"
#include "model/checker/operation_labels.hpp"
#include "model/checker/timing_check.hpp"

namespace isleplan {
namespace {

using RowOf = std::span<const ScheduleRow* const>;

std::vector<OperationId> operations_with_rows(RowOf row_of) {
    std::vector<OperationId> ids;
    for (OperationId id = 0; id < std::ssize(row_of); ++id) {
        if (row_of[id] != nullptr) ids.push_back(id);
    }
    return ids;
}

/// For each value, the length of the longest sequence that ends in it and never falls.
std::vector<int> rising_lengths(const std::vector<Time>& values) {
    std::vector<Time> ends;
    std::vector<int> lengths;
    for (const Time value : values) {
        const auto place = std::ranges::upper_bound(ends, value) - ends.begin();
        if (place == std::ssize(ends)) ends.emplace_back();
        ends[place] = value;
        lengths.push_back(static_cast<int>(place) + 1);
    }
    return lengths;
}

/// By their `order`, and else by their rows. That still shows each machine's sequence before any change.
std::vector<OperationId> in_written_order(RowOf row_of) {
    std::vector<OperationId> ids = operations_with_rows(row_of);
    std::ranges::sort(ids, {}, [&](OperationId id) { return std::pair(row_of[id]->order, row_of[id]); });
    return ids;
}

/// Which operations start out of turn, if the rows go by start but for a few.
std::vector<bool> out_of_turn(RowOf row_of, const Schedule& schedule) {
    std::vector<OperationId> ids = operations_with_rows(row_of);
    std::ranges::sort(ids, {}, [&](OperationId id) { return row_of[id]; });
    std::vector<Time> starts;
    for (const OperationId id : ids) starts.push_back(schedule.bookings[id].start);
    const std::vector<int> up_to = rising_lengths(starts);
    std::ranges::reverse(starts);
    for (Time& start : starts) start = -start;
    const std::vector<int> from = rising_lengths(starts);
    const int longest = std::ranges::max(up_to);
    std::vector<bool> found(row_of.size());
    for (std::size_t at = 0; at < ids.size() && 4 * longest >= 3 * std::ssize(ids); ++at)
        found[ids[at]] = up_to[at] + from[ids.size() - 1 - at] - 1 < longest;
    return found;
}

class Blame {
public:
    Blame(const Instance& instance, RowOf row_of, Schedule schedule)
        : instance_(instance), row_of_(row_of), schedule_(std::move(schedule)) {}

    std::vector<Breach> breaches() && {
        const std::vector<BrokenRule> broken = rules_with_true_ends();
        if (broken.empty()) return {};
        out_of_turn_ = out_of_turn(row_of_, schedule_);
        find_changed_setups(in_written_order(row_of_));
        find_changed_setups(schedule_.by_start());
        for (const BrokenRule& rule : broken) {
            if (rule.other == none) {
                faulty_.insert(rule.operation);
            } else {
                partners_[rule.operation].insert(rule.other);
                partners_[rule.other].insert(rule.operation);
            }
        }
        std::vector<Breach> found;
        for (const BrokenRule& rule : broken) found.push_back(breach_of(rule));
        return found;
    }

private:
    /// An end that is wrong is a fault of its own row. The neighbours are judged by the right one.
    std::vector<BrokenRule> rules_with_true_ends() {
        std::vector<BrokenRule> written = broken_timing(instance_, hours_, schedule_);
        std::vector<BrokenRule> broken;
        for (const BrokenRule& rule : written) {
            if (!rule.right_end) continue;
            schedule_.bookings[rule.operation].end = *rule.right_end;
            broken.push_back(rule);
        }
        if (broken.empty()) return written;
        std::ranges::move(broken_timing(instance_, hours_, schedule_), std::back_inserter(broken));
        return broken;
    }

    /// An operation that was moved changes the setup of the one that followed it, and of the one that now does.
    void find_changed_setups(const std::vector<OperationId>& order) {
        std::vector<OperationId> last_on_machine(instance_.machines.size(), none);
        for (const OperationId id : order) {
            const OperationId before = std::exchange(last_on_machine[schedule_.bookings[id].machine], id);
            if (before != none && out_of_turn_[before] && !out_of_turn_[id]) setup_changed_by_[id] = before;
        }
    }

    /// Whether nothing holds an operation back. In a schedule from the search, something always does.
    bool could_start_earlier(OperationId id) {
        constexpr std::size_t most_trials = 20;  // Each walks through the whole schedule.
        if (could_start_earlier_.contains(id)) return could_start_earlier_[id];
        const Hours& own = hours_.of_work(schedule_.bookings[id]);
        const Time open = own.open_before(schedule_.bookings[id].start);
        if (open == 0 || could_start_earlier_.size() == most_trials) return false;
        Schedule trial = schedule_;
        trial.bookings[id].start = own.moment_at(open - 1);
        trial.bookings[id].end = own_end(instance_, hours_, id, trial.bookings[id]);
        put_in_sequence(instance_, row_of_, trial);
        const std::vector<BrokenRule> broken = broken_timing(instance_, hours_, trial);
        return could_start_earlier_[id] = std::ranges::count(broken, id, &BrokenRule::operation) == 0;
    }

    bool is_other_to_blame(const BrokenRule& rule) {
        if (rule.other == none) return false;
        const auto signs = [&](OperationId id) {
            const bool is_out_of_turn = out_of_turn_[id];
            return std::tuple(faulty_.contains(id), instance_.fixed_of(id) == nullptr, is_out_of_turn,
                              partners_[id].size());
        };
        if (signs(rule.other) != signs(rule.operation)) return signs(rule.other) > signs(rule.operation);
        return could_start_earlier(rule.other);
    }

    /// The operation whose row is blamed comes first.
    [[nodiscard]] Breach blame(OperationId id, const BrokenRule& rule, const std::string& why = {}) const {
        Breach breach{fmt::format("line {}: {}{}", row_of_[id]->line, why, rule.message), {id}};
        for (const OperationId named : {rule.operation, rule.other}) {
            if (named != none && std::ranges::count(breach.operations, named) == 0) breach.operations.push_back(named);
        }
        return breach;
    }

    Breach breach_of(const BrokenRule& rule) {
        const auto moved = setup_changed_by_.find(rule.operation);
        if (moved != setup_changed_by_.end() && rule.needs_setup && (rule.other == none || !out_of_turn_[rule.other])) {
            return blame(moved->second, rule,
                         fmt::format("operation {} is out of turn, which changes a setup: ", label_(moved->second)));
        }
        if (!is_other_to_blame(rule)) return blame(rule.operation, rule);
        const Booking& booking = schedule_.bookings[rule.other];
        return blame(rule.other, rule,
                     fmt::format("operation {} is in the way from {} to {}: ", label_(rule.other),
                                 moment_text(instance_, booking.start), moment_text(instance_, booking.end)));
    }

    const Instance& instance_;
    RowOf row_of_;
    Schedule schedule_;
    MachineHours hours_{instance_};
    OperationLabels label_{instance_};
    std::vector<bool> out_of_turn_;
    std::set<OperationId> faulty_;  ///< Those that break a rule all by themselves.
    std::map<OperationId, std::set<OperationId>> partners_;
    std::map<OperationId, OperationId> setup_changed_by_;
    std::map<OperationId, bool> could_start_earlier_;
};

}  // namespace

void put_in_sequence(const Instance& instance, RowOf row_of, Schedule& schedule) {
    std::vector<OperationId> order = operations_with_rows(row_of);
    std::erase_if(order, [&](OperationId id) { return schedule.bookings[id].is_skipped(); });
    std::ranges::sort(order, {}, [&](OperationId id) {
        return std::tuple(schedule.bookings[id].start, row_of[id]->order, row_of[id]);
    });
    std::vector<OperationId> last_on_machine(instance.machines.size(), none);
    for (int place = 0; const OperationId id : order) {
        Booking& booking = schedule.bookings[id];
        booking.order = place++;
        const OperationId before = std::exchange(last_on_machine[booking.machine], id);
        if (instance.operations[id].on(booking.machine) != nullptr)
            booking.setup = instance.setup(booking.machine, before, id);
    }
}

std::vector<Breach> blame_rows(const Instance& instance, RowOf row_of, const Schedule& schedule) {
    return Blame(instance, row_of, schedule).breaches();
}

}  // namespace isleplan
