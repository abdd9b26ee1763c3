#include "formats/routing/routings.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "formats/routing/columns.hpp"
#include "formats/routing/predecessors.hpp"
#include "formats/routing/steps.hpp"
#include "formats/routing/ways.hpp"
#include "formats/tables/audit.hpp"
#include "formats/text/times.hpp"
#include "model/limits.hpp"

namespace isleplan::tables {
namespace {

/// Reads the rows of one step.
class StepReader {
public:
    StepReader(const Sheet& sheet, const Timescale& timescale, const std::string& part, const StepRows& rows)
        : sheet_(sheet), timescale_(timescale), part_(part), rows_(rows), step_{{rows.name}, rows.written_name} {}

    Step read(WayReader& reader) && {
        for (const Row* row : rows_.rows) {
            const std::vector<Way> ways = reader.ways(*row);
            for (const Way& way : ways) add(way, *row);
            take_values(*row);
            if (sheet_.is_filled(*row, Field::fixed_start) || sheet_.is_filled(*row, Field::fixed_end)) fix(*row, ways);
        }
        step_.spec.family = family_.value();
        step_.spec.wait = wait_.value().value_or(0);
        step_.spec.unbroken = unbroken_.value().value_or(false);
        if (sheet_.has(Field::setup)) put_setups();
        doubt_time_of_zero();
        return std::move(step_);
    }

private:
    struct OnMachine {
        std::set<std::string> workers;
        Repeated<Time> setup;
    };

    [[nodiscard]] Time length(const Row& row, Field field) const {
        return packed(timescale_.length(sheet_, row, sheet_.place(field)));
    }

    void add(const Way& way, const Row& row) {
        OnMachine& own = machines_[way.machine];
        const bool is_mixed = !own.workers.empty() && (way.worker.empty() || own.workers.contains(""));
        if (!own.workers.insert(way.worker).second || is_mixed) {
            sheet_.report(row, sheet_.has(Field::machine) ? Field::machine : Field::operation,
                          fmt::format("duplicate row for {} in operation {} of {}, expected one; a column `sequence` "
                                      "tells repeated steps apart",
                                      in_quotes(way.machine), in_quotes(rows_.name), in_quotes(part_)));
        }
        own.setup.take(sheet_, row, Field::setup, rows_.name, [&](Field field) { return length(row, field); });
        step_.ways.push_back(way);
    }

    void take_values(const Row& row) {
        family_.take(sheet_, row, Field::family, rows_.name, [&](Field field) { return sheet_.name(row, field); });
        wait_.take(sheet_, row, Field::wait, rows_.name, [&](Field field) { return length(row, field); });
        unbroken_.take(sheet_, row, Field::unbroken, rows_.name, [&](Field field) { return sheet_.yes(row, field); });
    }

    void fix(const Row& row, const std::vector<Way>& ways) {
        if (step_.spec.fixed || ways.size() != 1 || !sheet_.is_filled(row, Field::fixed_start)) {
            return sheet_.context().faults.add(
                sheet_.where(row), "expected a fixed_start in one row of the operation, which names one machine");
        }
        const auto moment = [&](Field field) { return packed(timescale_.moment(sheet_, row, field)); };
        FixedSpec& fixed = step_.spec.fixed.emplace(FixedSpec{ways.front().machine, moment(Field::fixed_start)});
        if (sheet_.is_filled(row, Field::fixed_end)) fixed.end = moment(Field::fixed_end);
        const std::vector<std::string> workers = sheet_.names(row, Field::fixed_worker);
        fixed.worker = workers.empty() ? ways.front().worker : workers.front();
    }

    /// Many tables write 0 for a machine that cannot do the operation.
    void doubt_time_of_zero() const {
        const auto is_zero = [](const Way& way) { return way.work.time.ticks == 0; };
        const auto zero = std::ranges::find_if(step_.ways, is_zero);
        if (zero == step_.ways.end() || std::ranges::all_of(step_.ways, is_zero) || sheet_.context().reading.literal)
            return;
        sheet_.context().warn("zero",
                              fmt::format("operation {} of {} takes no time on {}; if that machine cannot do it, "
                                          "leave its row out",
                                          in_quotes(rows_.name), in_quotes(part_), in_quotes(zero->machine)));
    }

    /// A setup that only the first row gives holds on all machines.
    void put_setups() {
        const auto has_setup = [&](const Row* row) { return sheet_.is_filled(*row, Field::setup); };
        if (rows_.rows.size() > 1 && has_setup(rows_.rows.front()) &&
            std::ranges::count_if(rows_.rows, has_setup) == 1) {
            step_.spec.setup = length(*rows_.rows.front(), Field::setup);
            if (step_.spec.setup == 0 || machines_.size() == 1) return;
            sheet_.context().warn("setup", fmt::format("{}: the setup holds on all machines of the operation, since "
                                                       "its other rows give none; write 0 for none",
                                                       sheet_.where(*rows_.rows.front())));
        }
        for (const auto& [machine, own] : machines_) {
            if (own.setup.value()) step_.spec.setup_by_machine.emplace_back(machine, *own.setup.value());
        }
    }

    const Sheet& sheet_;
    const Timescale& timescale_;
    const std::string& part_;
    const StepRows& rows_;
    Step step_;
    std::map<std::string, OnMachine> machines_;
    Repeated<std::string> family_;
    Repeated<Time> wait_;
    Repeated<bool> unbroken_;
};

bool has_precedence(const Route& route) {
    return std::ranges::any_of(route.steps, [](const Step& step) { return !step.spec.after.empty(); });
}

/// Whoever heads a column "Predecessor" may fill it only where the order of the rows does not hold.
void doubt_free_routes(const std::vector<Route>& routes, const Sheet& sheet) {
    const auto free = std::ranges::find_if(
        routes, [](const Route& route) { return route.steps.size() > 1 && !has_precedence(route); });
    if (free == routes.end() || sheet.match(Field::after)->fit <= Fit::respelled || sheet.has(Field::in_order)) return;
    sheet.context().warn("free", fmt::format("only {} orders operations, so those of {} may be done in any order; a "
                                             "column `in_order` holds a part to its steps",
                                             sheet.column_label(sheet.place(Field::after)), in_quotes(free->name)));
}

}  // namespace

std::string Routings::description(const Timescale& timescale) const {
    const std::string order = has_after ? "with precedences from `after`" : "operations in order";
    return timescale.unit() == 0 ? order : fmt::format("{}, in {}", order, unit_name(timescale.unit()));
}

RoutingSheet::RoutingSheet(Grid& grid, Timescale& timescale, Context& context)
    : sheet_(grid, routing_form(), context), timescale_(timescale), machine_columns_(settle_routing_columns(sheet_)) {
    using enum TimeColumn::Role;
    for (const std::size_t place : machine_columns_) timescale.add(sheet_, place, work);
    timescale.add(sheet_, Field::time, work);
    if (std::ranges::any_of(sheet_.rows(), [&](const Row* row) { return !sheet_.is_filled(*row, Field::time); }))
        timescale.add(sheet_, Field::lot_time, work);
    for (const Field field : {Field::setup, Field::wait}) timescale.add(sheet_, field, length);
    for (const Field field : {Field::fixed_start, Field::fixed_end}) timescale.add(sheet_, field, moment);
    OrderTerms::survey(sheet_, timescale);
    question_columns(sheet_);
    if (sheet_.rows().empty()) sheet_.report("found no row under the header, expected some");
}

Routings RoutingSheet::read(Resources& resources) {
    Faults& faults = sheet_.context().faults;
    WayReader reader(sheet_, machine_columns_, timescale_, resources);
    reader.list_resources(resources);
    const std::vector<PartRows> parts = rows_by_part(sheet_);
    std::unordered_set<std::string> names;
    for (const PartRows& part : parts) names.insert(part.name);
    const bool has_after_cells =
        std::ranges::any_of(sheet_.rows(), [&](const Row* row) { return sheet_.is_filled(*row, Field::after); });
    std::vector<std::size_t> sequences = has_after_cells ? std::vector<std::size_t>() : possible_sequences(sheet_);
    Routings routings;
    std::int64_t operations = 0;
    std::int64_t alternatives = 0;
    for (const PartRows& part : parts) {
        Route& route = routings.routes.emplace_back(Route{part.name});
        for (const Row* row : part.rows) route.terms.take(sheet_, *row, part.name, timescale_);
        const std::vector<StepRows> steps = rows_by_step(sheet_, part, has_after_cells);
        std::erase_if(sequences, [&](std::size_t place) { return !confirm_order(sheet_, steps, place); });
        faults.require_at_most("", operations += std::ssize(steps), limits::operations, "operations or more");
        route.steps.reserve(steps.size());
        for (const StepRows& step : steps) {
            route.steps.push_back(StepReader(sheet_, timescale_, part.name, step).read(reader));
            faults.require_at_most("", alternatives += std::ssize(route.steps.back().ways), limits::alternatives,
                                   "alternatives or more");
        }
        name_predecessors(route, steps, sheet_, names);
        routings.has_after = routings.has_after || has_precedence(route);
    }
    if (routings.has_after) doubt_free_routes(routings.routes, sheet_);
    return routings;
}

}  // namespace isleplan::tables
