#include "formats/layouts/printing_shop.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>
#include <utility>
#include <vector>

#include "formats/json/slots.hpp"
#include "formats/text/times.hpp"
#include "model/limits.hpp"
#include "model/text/number_text.hpp"

namespace isleplan::layouts {
namespace {

using Numbers = std::vector<std::int64_t>;

constexpr std::int64_t not_fixed = -1;
constexpr std::string_view blank_family = "first";

/// What decides a setup.
struct Print {
    std::int64_t size = 0;
    std::int64_t color = 0;
    std::int64_t varnish = 0;

    [[nodiscard]] std::string name() const { return fmt::format("S{}-C{}-V{}", size, color, varnish); }
};

struct Press {
    std::int64_t id = 0;
    Numbers size_setups;  ///< To a smaller size, and to a larger one.
    std::int64_t color_setup = 0;
    std::int64_t varnish_setup = 0;
    Numbers availability;  ///< The ends of its open spans.

    [[nodiscard]] std::int64_t first_setup() const {
        return std::ranges::max(size_setups) + color_setup + varnish_setup;
    }
    [[nodiscard]] std::int64_t setup(const Print& from, const Print& to) const {
        return (from.size == to.size ? 0 : size_setups[from.size < to.size ? 1 : 0]) +
               (from.color == to.color ? 0 : color_setup) + (from.varnish == to.varnish ? 0 : varnish_setup);
    }
};

struct PrintStep {
    std::int64_t id = 0;
    std::int64_t starting = not_fixed;
    Decimal overlap;
    Time release = 0;  ///< This and `times` are packed.
    std::vector<Time> times;
    Numbers presses;
    Numbers successors;
    Print print;
};

struct PrintJob {
    std::int64_t id = 0;
    std::vector<PrintStep> steps;
};

struct PrintingShop {
    std::vector<Press> presses;
    std::vector<PrintJob> jobs;
};

json::Slot number_from(std::int64_t& target, std::int64_t least) {
    json::Slot slot = json::whole(target, "a whole number");
    slot.scalar = [&target, least, read = slot.scalar](const json::Scalar& value) {
        std::string fault = read(value);
        if (!fault.empty() || (target >= least && target <= limits::horizon)) return fault;
        return fmt::format("found {}, expected a whole number from {} to 2^53", target, least);
    };
    return slot;
}

json::Slot natural(std::int64_t& target) { return number_from(target, 0); }

json::Slot naturals(Numbers& target) { return json::list(target, "a list of whole numbers", natural); }

/// Keys that are not asked for are unused in the published files, and are skipped.
json::Slot press_slot(Press& target) {
    return {.expected = "a machine, as an object",
            .member =
                [&target](const std::string& key) {
                    if (key == "id") return natural(target.id);
                    if (key == "setup_size") return naturals(target.size_setups);
                    if (key == "setup_color") return natural(target.color_setup);
                    if (key == "setup_varnish") return natural(target.varnish_setup);
                    return key == "availability" ? naturals(target.availability) : json::Slot{};
                },
            .end = [&target](const json::Keys& keys, std::int64_t /*count*/) -> std::string {
                std::string fault =
                    json::missing_key(keys, {"id", "setup_size", "setup_color", "setup_varnish", "availability"});
                if (!fault.empty()) return fault;
                if (target.size_setups.size() != 2) return "expected two times in setup_size: down, and up";
                if (target.availability.size() % 2 == 0 && std::ranges::is_sorted(target.availability)) return {};
                return "expected the start and the end of each open span in availability, in rising order";
            }};
}

std::string step_fault(const PrintStep& step, const json::Keys& keys) {
    std::string fault = json::missing_key(
        keys, {"id", "resources", "time", "sucessors", "size", "color", "varnish", "starting", "release", "overlap"});
    if (!fault.empty()) return fault;
    if (step.times.size() != step.presses.size()) {
        return fmt::format("found {} for {}, expected one for each", counted(std::ssize(step.times), "time"),
                           counted(std::ssize(step.presses), "resource"));
    }
    if (step.starting == not_fixed || step.presses.size() == 1) return {};
    return fmt::format("found a fixed start and {}, expected one", counted(std::ssize(step.presses), "resource"));
}

json::Slot step_slot(PrintStep& target) {
    return {.expected = "an operation, as an object",
            .member =
                [&target](const std::string& key) {
                    if (key == "id") return natural(target.id);
                    if (key == "starting") return number_from(target.starting, not_fixed);
                    if (key == "release") return json::time(target.release);
                    if (key == "overlap") return json::share(target.overlap);
                    if (key == "size") return natural(target.print.size);
                    if (key == "color") return natural(target.print.color);
                    if (key == "varnish") return natural(target.print.varnish);
                    if (key == "resources") return naturals(target.presses);
                    if (key == "time") return json::list(target.times, "a list of times", json::time);
                    return key == "sucessors" ? naturals(target.successors) : json::Slot{};
                },
            .end = [&target](const json::Keys& keys, std::int64_t /*count*/) { return step_fault(target, keys); }};
}

json::Slot job_slot(PrintJob& target) {
    return {.expected = "a job, as an object",
            .member =
                [&target](const std::string& key) {
                    if (key == "id") return natural(target.id);
                    return key == "topology" ? json::list(target.steps, "a list of operations", step_slot)
                                             : json::Slot{};
                },
            .end =
                [](const json::Keys& keys, std::int64_t /*count*/) {
                    return json::missing_key(keys, {"id", "topology"});
                }};
}

json::Slot shop_slot(PrintingShop& target) {
    return {.expected = "a printing shop, as an object",
            .member =
                [&target](const std::string& key) {
                    if (key == "resources") return json::list(target.presses, "a list of machines", press_slot);
                    return key == "jobs" ? json::list(target.jobs, "a list of jobs", job_slot) : json::Slot{};
                },
            .end =
                [](const json::Keys& keys, std::int64_t /*count*/) {
                    return json::missing_key(keys, {"resources", "jobs"});
                }};
}

std::string press_name(std::int64_t id) { return fmt::format("M{}", id); }

Time packed_whole(std::int64_t time) { return packed({time, 0}); }

PartSpec step_as_part(const PrintJob& job, const PrintStep& step) {
    OperationSpec operation{.name = fmt::format("O{}", step.id), .family = step.print.name()};
    for (std::size_t at = 0; at < step.presses.size(); ++at)
        operation.times.emplace_back(press_name(step.presses[at]), step.times[at]);
    if (step.starting != not_fixed) operation.fixed = {press_name(step.presses.front()), packed_whole(step.starting)};
    PartSpec part{.name = fmt::format("J{}-O{}", job.id, step.id), .release = step.release};
    if (!step.successors.empty()) part.hand_over = step.overlap;
    part.operations.push_back(std::move(operation));
    return part;
}

void add_print_job(InstanceSpec& spec, const PrintJob& job, const std::string& place, Faults& faults) {
    std::map<std::int64_t, std::size_t> part_of;
    for (const PrintStep& step : job.steps) {
        if (!part_of.emplace(step.id, spec.parts.size()).second)
            faults.add(place, fmt::format("found two operations with the id {}, expected one", step.id));
        spec.parts.push_back(step_as_part(job, step));
    }
    for (const PrintStep& step : job.steps) {
        for (const std::int64_t successor : step.successors) {
            if (const auto found = part_of.find(successor); found != part_of.end()) {
                spec.parts[found->second].operations.front().needs.push_back(spec.parts[part_of[step.id]].name);
            } else {
                faults.add(place, fmt::format("operation {} has the successor {}, expected an operation of its job",
                                              step.id, successor));
            }
        }
    }
}

/// It is closed before its first span and between its spans, and stays open after the last gap.
void add_downtime_of(InstanceSpec& spec, const Press& press) {
    CalendarSpec calendar{.machines = std::vector{press_name(press.id)}};
    for (std::size_t at = 0; at < press.availability.size(); at += 2) {
        const std::int64_t from = at == 0 ? 0 : press.availability[at - 1];
        if (from < press.availability[at])
            calendar.hours.closed.push_back({packed_whole(from), packed_whole(press.availability[at])});
    }
    if (!calendar.hours.closed.empty()) spec.calendars.push_back(std::move(calendar));
}

/// Operations of one size, colour and varnish are a family. One more stands for a machine that has done nothing yet.
void add_print_setups(InstanceSpec& spec, const PrintingShop& shop, Faults& faults) {
    std::map<std::array<std::int64_t, 3>, Print> prints;
    for (const PrintJob& job : shop.jobs) {
        for (const PrintStep& step : job.steps)
            prints[{step.print.size, step.print.color, step.print.varnish}] = step.print;
    }
    const std::int64_t size = std::ssize(prints) + 1;
    faults.require_at_most("", size * size * std::ssize(shop.presses), limits::table_entries, "setup entries");
    spec.setup = {.mode = SetupMode::detached, .families = std::vector{std::string(blank_family)}, .unbroken = true};
    for (const auto& entry : prints) spec.setup.families->push_back(entry.second.name());
    for (const Press& press : shop.presses) {
        std::vector<std::vector<Time>> rows(1, std::vector(size, packed_whole(press.first_setup())));
        rows.front().front() = 0;
        for (const auto& from : prints) {
            std::vector<Time>& row = rows.emplace_back(1, 0);
            row.reserve(size);
            for (const auto& to : prints) row.push_back(packed_whole(press.setup(from.second, to.second)));
        }
        spec.setup.by_machine.emplace_back(press_name(press.id), std::move(rows));
        spec.setup.initial.emplace_back(press_name(press.id), blank_family);
    }
}

}  // namespace

bool is_printing_shop(std::string_view text) {
    const auto has = [&](std::string_view key) { return text.find(key) != std::string_view::npos; };
    return !has(R"("plants")") && has(R"("resources")") && has(R"("topology")");
}

LoadedInstance read_printing_shop(std::string_view text, const std::string& source, std::string name) {
    Faults faults(source);
    PrintingShop shop;
    json::walk(text, shop_slot(shop), faults);
    faults.throw_if_any();
    faults.require_at_most("resources", std::ssize(shop.presses), limits::machines, "machines");
    InstanceSpec spec{.name = std::move(name), .plants = {{.name = "shop"}}};
    for (const Press& press : shop.presses) {
        spec.plants.front().machines.push_back(press_name(press.id));
        add_downtime_of(spec, press);
    }
    for (std::size_t job = 0; job < shop.jobs.size(); ++job)
        add_print_job(spec, shop.jobs[job], fmt::format("jobs[{}]", job), faults);
    faults.require_at_most("jobs", std::ssize(spec.parts), limits::operations, "operations");
    add_print_setups(spec, shop, faults);
    return {build_from_packed(std::move(spec), faults), std::string(printing_shop_format),
            "printing shop, with a part for each operation"};
}

}  // namespace isleplan::layouts
