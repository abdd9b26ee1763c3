#include <algorithm>
#include <deque>
#include <set>

#include "formats/factory/calendars.hpp"
#include "formats/factory/orders.hpp"
#include "formats/factory/pair_tables.hpp"
#include "formats/factory/sheet_kinds.hpp"
#include "formats/factory/workbook.hpp"
#include "formats/routing/routing_table.hpp"
#include "formats/tables/audit.hpp"
#include "formats/text/times.hpp"
#include "formats/xlsx/reader.hpp"

namespace isleplan::tables {
namespace {

Form settings_form() {
    using enum Field;
    static const std::vector<Column> columns{
        {name}, {note}, {start}, {time_unit}, {now}, {setup_mode}, {unbroken, {"unbroken_setups"}}};
    return columns;
}

Form machines_form() {
    using enum Field;
    static const std::vector<Column> columns{{machine, {}, true, machines},
                                             {machines},
                                             {plant},
                                             {available_from},
                                             {initial_family},
                                             {unattended},
                                             {shifts},
                                             {calendar}};
    return columns;
}

Form workers_form() {
    using enum Field;
    static const std::vector<Column> columns{
        {worker, {}, true}, {machine, {}, false, machines}, {machines}, {shifts}, {calendar}};
    return columns;
}

/// A step with no family of its own has the one that the setups name: its own name, or else its item's.
void choose_families(std::vector<Order>& orders, const std::vector<PairTime>& setups) {
    std::set<std::string_view> named;
    for (const PairTime& pair : setups) {
        if (!pair.from.empty()) named.insert({pair.from, pair.to});
    }
    for (Order& order : orders) {
        for (Step& step : order.route.steps) {
            if (step.spec.family || named.empty()) continue;
            step.spec.family =
                !named.contains(step.written_name) && named.contains(order.item) ? order.item : step.written_name;
        }
    }
}

/// Workers whom no machine and no operation needs change nothing, which their sheet hardly means.
void doubt_idle_workers(const InstanceSpec& spec, Context& context) {
    const auto names_workers = [](const PartSpec& part) {
        return std::ranges::any_of(part.operations,
                                   [](const OperationSpec& one) { return !one.times_by_worker.empty(); });
    };
    if (spec.workers.empty() || std::ranges::any_of(spec.parts, names_workers) ||
        std::ranges::any_of(spec.workers, [](const WorkerSpec& worker) { return !worker.machines.empty(); }))
        return;
    context.warn("idle workers",
                 "no work needs a worker; give the workers a column `machines`, or the routings a column `worker`");
}

/// Surveys all sheets on construction, so that they share one timescale.
class FactoryReader {
public:
    FactoryReader(const FactorySheets& grids, Context& context)
        : context_(context),
          timescale_(context),
          routings_(*grids.routings, timescale_, context),
          all_{&routings_.sheet()},
          settings_(open(grids.settings, settings_form())),
          orders_(open(grids.orders, orders_form())),
          machines_(open(grids.machines, machines_form())),
          workers_(open(grids.workers, workers_form())),
          shifts_(open(grids.shifts, shifts_form())),
          choices_(open(grids.choices, choices_form())) {
        if (grids.setups != nullptr)
            all_.push_back(&setups_.emplace(*grids.setups, Field::machine, timescale_, context).sheet());
        if (grids.transport != nullptr)
            all_.push_back(&transport_.emplace(*grids.transport, Field::plant, timescale_, context).sheet());
        check_given_columns(all_);
        if (settings_ != nullptr && settings_->rows().size() != 1)
            settings_->report("expected a row of headings, such as start and time_unit, and one row of values");
        timescale_.settle(own_unit(), own_start());
    }

    /// The description of the workbook comes second.
    std::pair<InstanceSpec, std::string> read(std::string name) && {
        spec_.name = std::move(name);
        spec_.clock = timescale_.clock();
        if (const Row* row = setting_row()) read_settings(*row);
        if (shifts_ != nullptr) calendars_.add_shifts(*shifts_);
        if (machines_ != nullptr) read_machines();
        if (workers_ != nullptr) read_workers();
        Routings routings = read_routings();
        const std::string description =
            (all_.size() == 1 ? "routing table, " : "factory, ") + routings.description(timescale_);
        spec_.plants = resources_.plants(context_.faults);
        spec_.workers = resources_.workers();
        spec_.calendars = std::move(calendars_).take(context_);
        read_parts(std::move(routings));
        doubt_idle_workers(spec_, context_);
        if (transport_) put_transport(transport_->read(), transport_->sheet(), spec_);
        for (const Sheet* sheet : all_) describe_columns(*sheet);
        return {std::move(spec_), description};
    }

private:
    Sheet* open(Grid* grid, Form form) {
        if (grid == nullptr) return nullptr;
        Sheet& sheet = plain_sheets_.emplace_back(*grid, form, context_);
        sheet.require_form();
        settle_rivals(sheet);
        check_rows(sheet);
        question_columns(sheet);
        OrderTerms::survey(sheet, timescale_);
        for (const Field field : {Field::now, Field::available_from})
            timescale_.add(sheet, field, TimeColumn::Role::moment);
        for (const Field field : {Field::from, Field::until}) timescale_.add(sheet, field, TimeColumn::Role::span_end);
        timescale_.add(sheet, Field::period, TimeColumn::Role::length);
        all_.push_back(&sheet);
        return &sheet;
    }

    [[nodiscard]] const Row* setting_row() const {
        return settings_ == nullptr || settings_->rows().empty() ? nullptr : settings_->rows().front();
    }
    [[nodiscard]] std::string_view setting(Field field) const {
        return setting_row() == nullptr ? "" : settings_->text(*setting_row(), field);
    }
    void refuse_setting(Field field, std::string_view expected) const {
        settings_->report(*setting_row(), field,
                          fmt::format("found {}, expected {}", in_quotes(setting(field)), expected));
        context_.faults.throw_if_any();
    }

    [[nodiscard]] std::optional<TimeUnit> own_unit() const {
        if (setting(Field::time_unit).empty()) return std::nullopt;
        const Seconds unit = unit_named(setting(Field::time_unit));
        if (unit == 0 || unit == week) refuse_setting(Field::time_unit, "seconds, minutes, hours or days");
        const TimeUnit own = clock_unit(unit);
        if (context_.reading.time_unit.value_or(own) != own)
            refuse_setting(Field::time_unit, "the unit that --time-unit names");
        return own;
    }

    [[nodiscard]] std::optional<std::int64_t> own_start() const {
        if (setting(Field::start).empty()) return std::nullopt;
        const std::optional<std::int64_t> start = seconds_of_date(setting(Field::start), context_.reading.date_order);
        if (!start) refuse_setting(Field::start, "a date such as 2027-01-04 06:00");
        return start;
    }

    void read_settings(const Row& row) {
        if (!setting(Field::name).empty()) spec_.name = setting(Field::name);
        spec_.note = setting(Field::note);
        if (settings_->is_filled(row, Field::now)) spec_.now = packed(timescale_.moment(*settings_, row, Field::now));
        const std::string mode = key_of(setting(Field::setup_mode));
        if (!mode.empty() && mode != "attached" && mode != "detached")
            refuse_setting(Field::setup_mode, "attached or detached");
        if (mode == "detached") spec_.setup.mode = SetupMode::detached;
        spec_.setup.unbroken = settings_->yes(row, Field::unbroken);
    }

    void read_machines() {
        const Sheet& sheet = *machines_;
        for (const Row* row : sheet.rows()) {
            const std::string name = sheet.name(*row, Field::machine);
            const std::size_t before = resources_.machines().size();
            resources_.add_machine(name, sheet, *row);
            if (resources_.machines().size() == before)
                sheet.report(*row, Field::machine, fmt::format("duplicate row for {}, expected one", in_quotes(name)));
            if (sheet.is_filled(*row, Field::available_from))
                spec_.available_from.emplace_back(name, packed(timescale_.moment(sheet, *row, Field::available_from)));
            if (sheet.is_filled(*row, Field::initial_family))
                spec_.setup.initial.emplace_back(name, sheet.name(*row, Field::initial_family));
            if (sheet.yes(*row, Field::unattended)) spec_.unattended.push_back(name);
            calendars_.add_member(sheet, *row, Field::machine, name);
        }
    }

    void read_workers() {
        for (const Row* row : workers_->rows()) {
            const std::string name = workers_->name(*row, Field::worker);
            std::ranges::move(workers_->names(*row, Field::machine),
                              std::back_inserter(resources_.add_worker(name).machines));
            calendars_.add_member(*workers_, *row, Field::worker, name);
        }
    }

    Routings read_routings() {
        const std::size_t listed = resources_.machines().size();
        Routings routings = routings_.read(resources_);
        if (machines_ != nullptr && resources_.machines().size() > listed) {
            const std::string& name = resources_.machines()[listed];
            context_.warn("unlisted", fmt::format("the routings name the machine {}, which sheet {} lacks{}",
                                                  in_quotes(name), in_quotes(machines_->grid().name),
                                                  did_you_mean(name, std::span(resources_.machines()).first(listed))));
        }
        return routings;
    }

    void read_parts(Routings routings) {
        auto choices = choices_ == nullptr ? std::map<std::string, std::vector<ChoiceSpec>>()
                                           : read_choices(*choices_, routings.routes);
        std::vector<Order> orders = read_orders(orders_, std::move(routings.routes), timescale_);
        const std::vector<PairTime> setups = setups_ ? setups_->read() : std::vector<PairTime>();
        choose_families(orders, setups);
        for (Order& order : orders) {
            spec_.parts.push_back(part_of(std::move(order.route), !routings.has_after, context_));
            if (choices.contains(order.item)) spec_.parts.back().choices = choices[order.item];
        }
        drop_bought_components(spec_.parts, context_);
        if (setups_) put_setups(setups, setups_->sheet(), spec_);
    }

    Context& context_;
    Timescale timescale_;
    RoutingSheet routings_;
    std::vector<const Sheet*> all_;
    std::deque<Sheet> plain_sheets_;
    Sheet* settings_;
    Sheet* orders_;
    Sheet* machines_;
    Sheet* workers_;
    Sheet* shifts_;
    Sheet* choices_;
    std::optional<PairSheet> setups_;
    std::optional<PairSheet> transport_;
    Resources resources_;
    Calendars calendars_{timescale_};
    InstanceSpec spec_;
};

/// The cells are gone before the instance is built.
std::pair<InstanceSpec, std::string> factory_spec(std::vector<Grid>&& sheets, std::string name, Context& context) {
    std::vector<Grid> grids = std::move(sheets);
    return FactoryReader(sort_sheets(grids, context), context).read(std::move(name));
}

}  // namespace

LoadedInstance read_workbook(std::string_view bytes, const std::string& source, std::string name,
                             const Reading& reading) {
    Faults faults(source);
    std::vector<Grid> grids = xlsx::read_sheets(bytes, faults);
    faults.throw_if_any();
    return read_grids(std::move(grids), source, std::move(name), reading);
}

LoadedInstance read_grids(std::vector<Grid> grids, const std::string& source, std::string name,
                          const Reading& reading) {
    Context context(reading, source);
    auto [spec, description] = factory_spec(std::move(grids), std::move(name), context);
    return finish_reading(std::move(spec), workbook_format, std::move(description), context);
}

}  // namespace isleplan::tables
