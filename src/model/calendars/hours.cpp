#include "model/calendars/hours.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <numeric>
#include <utility>

#include "model/limits.hpp"

namespace isleplan {
namespace {

/// Calendars by their places in the instance, in rising order.
using CalendarSet = std::vector<int>;

/// Builds hours from sets of calendars, and keeps count of the spans that this takes.
class HoursBuilder {
public:
    explicit HoursBuilder(const std::vector<Calendar>& calendars) : calendars_(calendars) {}

    void count(__int128_t spans) {
        if ((spans_ += spans) <= limits::calendar_spans) return;
        throw InputError(
            fmt::format("the machines' hours come to more than {} spans, which is the limit; calendars of "
                        "one machine count until their periods meet again",
                        limits::calendar_spans));
    }

    Hours build(const CalendarSet& set) {
        const std::vector<Edge> edges = edges_of(set);
        std::vector<int> overtimes(set.size(), 0);
        int closures = 0;
        std::vector<Hours::Piece> pieces;
        for (auto edge = edges.begin(); edge != edges.end();) {
            const Time moment = edge->moment;
            for (; edge != edges.end() && edge->moment == moment; ++edge) {
                (edge->overtime_of == none ? closures : overtimes[edge->overtime_of]) += edge->change;
            }
            const auto cycle = closures > 0 ? never_ : cycle_of(repeating(set, overtimes));
            if (pieces.empty() || pieces.back().cycle != cycle) pieces.push_back({moment, cycle});
        }
        const bool never_closes = pieces.size() == 1 && pieces.front().cycle->longest_stretch() == forever;
        return never_closes ? Hours() : Hours(std::move(pieces));
    }

private:
    /// A span that does not repeat begins or ends.
    struct Edge {
        Time moment = 0;
        int overtime_of = none;  ///< A place in the set, or `none` for a closure.
        int change = 0;
    };

    std::vector<Edge> edges_of(const CalendarSet& set) {
        std::vector<Edge> edges(1);
        const auto add = [&](const std::vector<Span>& spans, int overtime_of) {
            count(std::ssize(spans));
            for (const Span span : spans) {
                edges.insert(edges.end(), {{span.from, overtime_of, 1}, {span.until, overtime_of, -1}});
            }
        };
        for (int place = 0; place < std::ssize(set); ++place) {
            add(calendars_[set[place]].hours.also_open, place);
            add(calendars_[set[place]].hours.closed, none);
        }
        std::ranges::sort(edges, {}, &Edge::moment);
        return edges;
    }

    /// The calendars whose repeating hours decide, since they have no overtime.
    [[nodiscard]] CalendarSet repeating(const CalendarSet& set, const std::vector<int>& overtimes) const {
        CalendarSet deciding;
        for (std::size_t place = 0; place < set.size(); ++place) {
            if (overtimes[place] == 0 && calendars_[set[place]].hours.period) deciding.push_back(set[place]);
        }
        return deciding;
    }

    std::shared_ptr<const Cycle> cycle_of(const CalendarSet& set) {
        std::shared_ptr<const Cycle>& known = cycles_[set];
        if (known) return known;
        Cycle all(1, std::vector{Span{0, 1}});
        for (const int place : set) {
            const OpeningHours& hours = calendars_[place].hours;
            count(std::ssize(hours.open));
            all = meet(all, Cycle(*hours.period, hours.open));
        }
        return known = std::make_shared<const Cycle>(std::move(all));
    }

    Cycle meet(const Cycle& one, const Cycle& other) {
        if (one.longest_stretch() == forever || other.open() == 0) return other;
        if (other.longest_stretch() == forever || one.open() == 0) return one;
        const __int128_t period = __int128_t{one.period()} / std::gcd(one.period(), other.period()) * other.period();
        count(period / one.period() * std::ssize(one.spans()) + period / other.period() * std::ssize(other.spans()));
        if (period > limits::horizon) throw InputError("the periods of one machine meet again only after 2^53");
        return intersection(one, other, static_cast<Time>(period));
    }

    const std::vector<Calendar>& calendars_;
    std::map<CalendarSet, std::shared_ptr<const Cycle>> cycles_;
    std::shared_ptr<const Cycle> never_ = std::make_shared<const Cycle>(1, std::span<const Span>());
    __int128_t spans_ = 0;
};

CalendarSet sorted_set(CalendarSet set) {
    std::ranges::sort(set);
    set.erase(std::unique(set.begin(), set.end()), set.end());
    return set;
}

/// The calendars of each machine and worker. Of those with equal hours, the first stands for all.
struct CalendarSets {
    CalendarSets(const Instance& instance, HoursBuilder& builder)
        : by_machine(instance.machines.size()), by_worker(instance.workers.size()) {
        std::map<OpeningHours, int> first_with;
        for (int place = 0; place < std::ssize(instance.calendars); ++place) {
            const auto& [machines, hours, workers] = instance.calendars[place];
            const int first = first_with.emplace(hours, place).first->second;
            const std::int64_t count = machines ? std::ssize(*machines) : instance.machine_count();
            builder.count(count + std::ssize(workers));
            for (int at = 0; at < count; ++at) by_machine[machines ? (*machines)[at] : at].push_back(first);
            for (const WorkerId worker : workers) by_worker[worker].push_back(first);
        }
        for (auto* sets : {&by_machine, &by_worker}) std::ranges::transform(*sets, sets->begin(), sorted_set);
    }

    std::vector<CalendarSet> by_machine;
    std::vector<CalendarSet> by_worker;
};

/// Calls `visit(machine, worker)` at least once for each pair that can work together.
void for_each_pair_at_work(const Instance& instance, auto visit) {
    for (MachineId machine = 0; machine < instance.machine_count(); ++machine) {
        for (const WorkerId worker : instance.machines[machine].workers) visit(machine, worker);
    }
    for (const Operation& operation : instance.operations) {
        for (const Staffing staffing : operation.times_by_worker) visit(staffing.machine, staffing.worker);
    }
}

}  // namespace

Hours::Hours(std::vector<Piece> pieces) : pieces_(std::move(pieces)) {
    for (std::size_t at = 1; at < pieces_.size(); ++at) {
        Piece& piece = pieces_[at];
        piece.open_before = pieces_[at - 1].offset + pieces_[at - 1].cycle->open_before(piece.from);
        piece.offset = piece.open_before - piece.cycle->open_before(piece.from);
    }
}

Time Hours::look_up_open_time(Time moment) const {
    const Piece& piece = *(std::ranges::upper_bound(pieces_, moment, {}, &Piece::from) - 1);
    return piece.offset + piece.cycle->open_before(moment);
}

const Hours::Piece& Hours::piece_at(Time open_time) const {
    return *(std::ranges::upper_bound(pieces_, open_time, {}, &Piece::open_before) - 1);
}

Time Hours::look_up_moment(Time open_time) const {
    const Piece& piece = piece_at(open_time);
    return piece.cycle->moment_at(open_time - piece.offset);
}

Span Hours::stretch_within_piece(Time open_time) const {
    const Piece& piece = piece_at(open_time);
    const Span own = piece.cycle->stretch(open_time - piece.offset);
    const Time end = &piece == &pieces_.back() ? forever : (&piece + 1)->open_before;
    return {std::max(own.from + piece.offset, piece.open_before),
            own.until == forever ? end : std::min(own.until + piece.offset, end)};
}

Span Hours::stretch(Time open_time) const {
    if (is_always_open()) return {-forever, forever};
    if (open_time < 0) return {-forever, 0};
    const auto is_seamless = [&](Time at) { return at > 0 && at < forever && moment_at(at - 1) + 1 == moment_at(at); };
    Span found = stretch_within_piece(open_time);
    while (is_seamless(found.from)) found.from = stretch_within_piece(found.from - 1).from;
    while (is_seamless(found.until)) found.until = stretch_within_piece(found.until).until;
    return found;
}

MachineHours::MachineHours(const Instance& instance) {
    HoursBuilder builder(instance.calendars);
    const CalendarSets sets(instance, builder);
    std::map<CalendarSet, int> number_of;
    const auto add = [&](const CalendarSet& set) {
        const auto [entry, is_new] = number_of.emplace(set, static_cast<int>(all_.size()));
        if (is_new) all_.push_back(builder.build(set));
        return entry->second;
    };
    for (const CalendarSet& set : sets.by_machine) numbers_.push_back(add(set));
    for (const Machine& machine : instance.machines) is_unattended_.push_back(machine.unattended);
    distinct_ = all_.size();
    std::map<CalendarSet, int> kinds{{CalendarSet(), 0}};
    for (const CalendarSet& set : sets.by_worker)
        kinds_.push_back(kinds.emplace(set, static_cast<int>(kinds.size())).first->second);
    if (kinds.size() == 1) return;
    for_each_pair_at_work(instance, [&](MachineId machine, WorkerId worker) {
        const auto [entry, is_new] = joint_numbers_.try_emplace({numbers_[machine], kinds_[worker]});
        if (!is_new) return;
        CalendarSet both = sets.by_machine[machine];
        both.insert(both.end(), sets.by_worker[worker].begin(), sets.by_worker[worker].end());
        entry->second = add(sorted_set(std::move(both)));
    });
}

}  // namespace isleplan
