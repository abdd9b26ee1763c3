#include <algorithm>
#include <set>

#include "formats/cells/lists.hpp"
#include "formats/cells/time_cells.hpp"
#include "formats/cells/written_date.hpp"
#include "formats/factory/workbook.hpp"
#include "formats/text/times.hpp"
#include "formats/xlsx/writer.hpp"
#include "model/families.hpp"

namespace isleplan::tables {
namespace {

using xlsx::Worksheet;

Cell yes_cell(bool yes) { return {yes ? "yes" : ""}; }

template <typename Things, typename Ids>
Cell list_cell(const Things& things, const Ids& ids) {
    std::vector<std::string> names;
    for (const auto id : ids) names.push_back(things[id].name);
    return {list_text(names)};
}

class FactoryWriter {
public:
    explicit FactoryWriter(const Instance& instance) : instance_(instance) {}

    [[nodiscard]] std::vector<Worksheet> sheets() const {
        std::vector<Worksheet> all;
        for (const auto make : {&FactoryWriter::orders, &FactoryWriter::routings, &FactoryWriter::machines,
                                &FactoryWriter::workers, &FactoryWriter::shifts, &FactoryWriter::setups,
                                &FactoryWriter::transport, &FactoryWriter::choices, &FactoryWriter::settings}) {
            if (Worksheet sheet = (this->*make)(); !sheet.rows.empty()) all.push_back(std::move(sheet));
        }
        return all;
    }

private:
    [[nodiscard]] std::string heading(const std::string& name) const { return length_heading(instance_, name); }
    [[nodiscard]] Cell length(Time ticks) const { return length_cell(instance_, ticks); }

    /// With its unit, where it stands among dates.
    [[nodiscard]] Cell offset(Time ticks) const {
        return instance_.clock ? Cell{duration_text(instance_, ticks)} : length(ticks);
    }

    /// A date, if that gives it exactly.
    [[nodiscard]] Cell moment(Time ticks) const {
        Cell cell = moment_cell(instance_, ticks);
        // Decimal places keep a number such as 20270112 from being read as a date.
        if (split_compact_date(cell.text) || could_be_compact_date(cell.text, false)) return {cell.text + ".00"};
        const bool is_exact = cell.kind == Cell::Kind::date && instance_.clock->moment(cell.text, most_decimals) ==
                                                                   in_millionths(instance_.in_units(ticks));
        return is_exact ? cell : ticks < 0 ? length(ticks) : offset(ticks);
    }

    [[nodiscard]] Cell deadline(Time ticks) const { return as_deadline(moment(ticks)); }

    /// Operations that are their own families may share a name, which the rows of a matrix may not.
    [[nodiscard]] std::vector<std::string> family_names() const {
        std::vector<std::string> names = instance_.families;
        if (!families_are_operations(instance_) || std::set(names.begin(), names.end()).size() == names.size())
            return names;
        for (OperationId id = 0; id < instance_.operation_count(); ++id)
            names[id] = instance_.part_of(id).name + "/" + names[id];
        return names;
    }

    [[nodiscard]] bool needs_families() const {
        const auto has_matrix = [](const Machine& machine) {
            return machine.setup_times && machine.setup_times->is_matrix();
        };
        return !families_are_operations(instance_) || instance_.setup_times.is_matrix() ||
               std::ranges::any_of(instance_.machines, has_matrix) || has_initial_families(instance_);
    }

    [[nodiscard]] bool is_chain(const Part& part) const {
        for (OperationId id = part.first_operation; id < part.end_operation(); ++id) {
            if (instance_.operations[id].after !=
                (id == part.first_operation ? std::vector<OperationId>() : std::vector{id - 1}))
                return false;
        }
        return true;
    }

    [[nodiscard]] Worksheet settings() const {
        const std::optional<Clock>& clock = instance_.clock;
        return {"settings",
                {"name", "note", "start", "time_unit", "now", "setup_mode", "unbroken_setups"},
                {{{instance_.name},
                  {instance_.note},
                  clock ? moment(0) : Cell{},
                  {clock ? std::string(time_unit_names.at(static_cast<std::size_t>(clock->unit))) : ""},
                  instance_.now == 0 ? Cell{} : moment(instance_.now),
                  {instance_.setup_mode == SetupMode::attached ? "attached" : "detached"},
                  yes_cell(instance_.unbroken_setups)}}};
    }

    [[nodiscard]] Worksheet orders() const {
        Worksheet sheet{"orders", {"part", "lot", "unit_load", "release", "due", "weight", "hand_over", "in_order"}};
        const bool has_only_chains =
            std::ranges::all_of(instance_.parts, [&](const Part& part) { return is_chain(part); });
        for (const Part& part : instance_.parts) {
            const auto& [name, lot, unit_load, release, first_operation, operation_count, due, weight, hand_over] =
                part;
            sheet.rows.push_back(
                {{name},
                 count_cell(lot),
                 unit_load == lot ? Cell{} : count_cell(unit_load),
                 release == 0 ? Cell{} : moment(release),
                 due ? deadline(*due) : Cell{},
                 weight == 1 ? Cell{} : count_cell(weight),
                 hand_over == whole_share ? Cell{} : Cell{Decimal{hand_over, most_decimals}.text(), Cell::Kind::number},
                 {has_only_chains  ? ""
                  : is_chain(part) ? "yes"
                                   : "no"}});
        }
        sheet.drop_empty_columns();
        return sheet;
    }

    /// Each machine, and on it each worker who has a time of their own.
    [[nodiscard]] static std::vector<Staffing> rows_of(const Operation& operation) {
        std::vector<Staffing> rows;
        auto staffed = operation.times_by_worker.begin();
        for (const auto [machine, unit_time] : operation.alternatives) {
            const auto is_here = [&, host = machine] {
                return staffed != operation.times_by_worker.end() && staffed->machine == host;
            };
            if (!is_here()) rows.push_back({machine, none, unit_time});
            while (is_here()) rows.push_back(*staffed++);
        }
        return rows;
    }

    [[nodiscard]] std::vector<Cell> fixed_cells(OperationId id, const Staffing& way) const {
        const Fixed* fixed = instance_.fixed_of(id);
        if (fixed == nullptr || fixed->machine != way.machine || (way.worker != none && way.worker != fixed->worker))
            return std::vector<Cell>(3);
        return {moment(fixed->start), fixed->end ? moment(*fixed->end) : Cell{},
                fixed->worker == way.worker ? Cell{} : list_cell(instance_.workers, std::array{fixed->worker})};
    }

    /// What belongs to the operation stands in its first row.
    void add_operation(Worksheet& sheet, OperationId id, bool in_order) const {
        const Operation& operation = instance_.operations[id];
        const auto& [name, part_id, family, alternatives, after, setups, wait, unbroken, needs, by_worker] = operation;
        const Part& part = instance_.parts[part_id];
        std::vector<Cell> own{wait == 0 ? Cell{} : length(wait),
                              in_order ? Cell{} : list_cell(instance_.operations, after),
                              list_cell(instance_.parts, needs),
                              {needs_families_ ? families_[family] : ""},
                              yes_cell(unbroken)};
        for (const Staffing& way : rows_of(operation)) {
            std::vector<Cell>& row = sheet.rows.emplace_back(
                std::vector<Cell>{{part.name},
                                  count_cell(std::int64_t{10} * (id - part.first_operation + 1)),
                                  {name},
                                  {instance_.machines[way.machine].name},
                                  way.worker == none ? Cell{} : list_cell(instance_.workers, std::array{way.worker}),
                                  length(way.unit_time),
                                  setups.empty() ? Cell{} : length(operation.own_setup(way.machine))});
            std::ranges::move(std::exchange(own, std::vector<Cell>(own.size())), std::back_inserter(row));
            std::ranges::move(fixed_cells(id, way), std::back_inserter(row));
        }
    }

    [[nodiscard]] Worksheet routings() const {
        Worksheet sheet{
            "routings",
            {"part", "sequence", "operation", "machine", "worker", heading("time"), heading("setup"), heading("wait"),
             "after", "needs", "family", "unbroken", "fixed_start", "fixed_end", "fixed_worker"}};
        for (const Part& part : instance_.parts) {
            const bool in_order = is_chain(part);
            for (OperationId id = part.first_operation; id < part.end_operation(); ++id)
                add_operation(sheet, id, in_order);
        }
        sheet.drop_empty_columns();
        return sheet;
    }

    [[nodiscard]] Worksheet machines() const {
        Worksheet sheet{"machines", {"machine", "plant", "available_from", "initial_family", "unattended"}};
        for (const Machine& machine : instance_.machines) {
            const auto& [name, plant, available_from, setup_times, initial_family, own_workers, unattended] = machine;
            sheet.rows.push_back({{name},
                                  {instance_.plants[plant].name},
                                  available_from == 0 ? Cell{} : moment(available_from),
                                  {initial_family == none ? "" : families_[initial_family]},
                                  yes_cell(unattended)});
        }
        sheet.drop_empty_columns();
        return sheet;
    }

    [[nodiscard]] Worksheet workers() const {
        std::vector<std::vector<MachineId>> machines_of(instance_.workers.size());
        for (MachineId id = 0; id < instance_.machine_count(); ++id) {
            for (const WorkerId worker : instance_.machines[id].workers) machines_of[worker].push_back(id);
        }
        Worksheet sheet{"workers", {"worker", "machines"}};
        for (WorkerId id = 0; id < instance_.worker_count(); ++id)
            sheet.rows.push_back({{instance_.workers[id].name}, list_cell(instance_.machines, machines_of[id])});
        return sheet;
    }

    void add_calendar(Worksheet& sheet, const Calendar& calendar, std::int64_t number) const {
        const OpeningHours& hours = calendar.hours;
        const auto add = [&](const std::string& text, const Cell& from, const Cell& until, const std::string& state,
                             const Cell& period) {
            sheet.rows.push_back({count_cell(number),
                                  list_cell(instance_.machines, calendar.machines.value_or(std::vector<MachineId>())),
                                  list_cell(instance_.workers, calendar.workers),
                                  {text},
                                  from,
                                  until,
                                  {state},
                                  period});
        };
        const std::vector<std::string> texts =
            instance_.clock ? weekly_texts(*instance_.clock, hours, instance_.decimals) : std::vector<std::string>();
        for (const std::string& text : texts) add(text, {}, {}, {}, {});
        if (hours.period && hours.open.empty()) add({}, {}, {}, {}, length(*hours.period));
        for (const Span span : texts.empty() ? hours.open : std::vector<Span>())
            add({}, offset(span.from), offset(span.until), {}, length(*hours.period));
        for (const Span span : hours.also_open) add({}, moment(span.from), deadline(span.until), "open", {});
        for (const Span span : hours.closed) add({}, moment(span.from), deadline(span.until), "closed", {});
    }

    [[nodiscard]] Worksheet shifts() const {
        Worksheet sheet{"shifts",
                        {"calendar", "machines", "workers", "shifts", "from", "until", "state", heading("period")}};
        for (std::int64_t number = 1; const Calendar& calendar : instance_.calendars) {
            const bool is_for_nobody = calendar.machines && calendar.machines->empty() && calendar.workers.empty();
            if (!is_for_nobody) add_calendar(sheet, calendar, number++);
        }
        sheet.drop_empty_columns();
        return sheet;
    }

    void add_pairs(Worksheet& sheet, const std::string& scope, const Table& table, const auto& name_of) const {
        if (std::ssize(sheet.rows) + std::ssize(table.cells()) >= most_sheet_rows)
            throw InputError("the sheet \"" + sheet.title +
                             "\" would have more rows than a workbook allows; write JSON");
        if (!table.is_matrix()) sheet.rows.push_back({{scope}, {}, {}, length(table(0, 0))});
        for (int from = 0; from < table.size(); ++from) {
            for (int to = 0; to < table.size(); ++to)
                sheet.rows.push_back({{scope}, {name_of(from)}, {name_of(to)}, length(table(from, to))});
        }
    }

    [[nodiscard]] Worksheet setups() const {
        Worksheet sheet{"setups", {"machine", "from", "to", heading("time")}};
        const auto family = [&](int id) { return families_[id]; };
        if (instance_.setup_times != Table()) add_pairs(sheet, {}, instance_.setup_times, family);
        for (const Machine& machine : instance_.machines) {
            if (machine.setup_times) add_pairs(sheet, machine.name, *machine.setup_times, family);
        }
        return sheet;
    }

    [[nodiscard]] Worksheet transport() const {
        Worksheet sheet{"transport", {"plant", "from", "to", heading("time")}};
        if (instance_.plant_transport != Table() && instance_.plants.size() > 1)
            add_pairs(sheet, {}, instance_.plant_transport, [&](int id) { return instance_.plants[id].name; });
        for (const Plant& plant : instance_.plants) {
            if (plant.transport != Table())
                add_pairs(sheet, plant.name, plant.transport,
                          [&](int place) { return instance_.machines[plant.first_machine + place].name; });
        }
        return sheet;
    }

    [[nodiscard]] Worksheet choices() const {
        Worksheet sheet{"choices", {"part", "choice", "branch", "operations"}};
        for (const Choice& choice : instance_.choices) {
            const Cell label = choice.name.empty() ? count_cell(&choice - instance_.choices_of(choice.part).data() + 1)
                                                   : Cell{choice.name};
            for (std::int64_t number = 1; const std::vector<OperationId>& branch : choice.branches)
                sheet.rows.push_back({{instance_.parts[choice.part].name},
                                      label,
                                      count_cell(number++),
                                      list_cell(instance_.operations, branch)});
        }
        return sheet;
    }

    const Instance& instance_;
    std::vector<std::string> families_ = family_names();
    bool needs_families_ = needs_families();
};

}  // namespace

std::string instance_to_workbook(const Instance& instance) {
    // A new member stops this binding from compiling, or one above: write and read it before you bind it.
    [[maybe_unused]] const auto& [name, note, plants, machines, parts, operations, plant_transport, families,
                                  setup_times, setup_mode, choices, decimals, calendars, unbroken_setups, fixed, now,
                                  clock, workers] = instance;
    return xlsx::workbook_bytes(FactoryWriter(instance).sheets());
}

}  // namespace isleplan::tables
