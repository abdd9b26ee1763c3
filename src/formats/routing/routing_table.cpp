#include "formats/routing/routing_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_set>

#include "formats/cells/csv_rows.hpp"
#include "formats/routing/columns.hpp"
#include "formats/routing/routings.hpp"
#include "formats/tables/audit.hpp"
#include "formats/text/times.hpp"
#include "model/text/utf8.hpp"

namespace isleplan::tables {
namespace {

template <typename Things>
std::vector<std::string> names_of(const Things& things) {
    std::vector<std::string> names;
    for (const auto& thing : things) names.push_back(thing.name);
    return names;
}

/// Why a name may not be meant as one, if there is a reason.
std::string_view doubt_about_name(const std::string& name) {
    static const Terms ditto("ditto|dito|dto|상동|同上");
    if (name == "\"" || name == "〃" || ditto.has(key_of(name))) return "if it stands for the name above, write that";
    if (is_placeholder(name)) return "if the name is missing, fill it in";
    if (name.find("E+") != std::string::npos && is_figure(name))
        return "if a spreadsheet has shortened a long number, format its column as text";
    return {};
}

void doubt_names(const std::string& kind, const std::vector<std::string>& names, Context& context) {
    for (const std::string& name : names) {
        if (const std::string_view doubt = doubt_about_name(name); !doubt.empty() && !context.reading.literal)
            return context.warn("name of " + kind,
                                fmt::format("{} is read as the name of a {}; {}", in_quotes(name), kind, doubt));
    }
}

/// Warns of the first two names of each kind that may be one name, spelled in two ways.
void doubt_spellings(const Instance& instance, Context& context) {
    const auto doubt = [&](const std::string& kind, const std::vector<std::string>& names) {
        const auto pair = look_alikes(names);
        if (!pair) return false;
        context.warn(kind, fmt::format("{} and {} are read as two {}; if they are one, spell them alike",
                                       in_quotes(pair->first), in_quotes(pair->second), kind));
        return true;
    };
    doubt("plants", names_of(instance.plants));
    doubt("machines", names_of(instance.machines));
    doubt("workers", names_of(instance.workers));
    doubt("parts", names_of(instance.parts));
    for (const Part& part : instance.parts) {
        std::vector<std::string> names =
            names_of(std::span(instance.operations).subspan(part.first_operation, part.operation_count));
        // Beside 1.9, the step 1.10 is not 1.1.
        if (std::ranges::any_of(names, [](const std::string& name) { return name.ends_with(".9"); }))
            std::erase_if(names, [](const std::string& name) {
                return name.ends_with('0') && name.rfind('.') + 3 == name.size();
            });
        if (doubt("operations of " + in_quotes(part.name), names)) break;
    }
}

/// The first part whose several operations have no precedence at all, or null.
const Part* first_unordered_part(const Instance& instance) {
    const auto found = std::ranges::find_if(instance.parts, [&](const Part& part) {
        const auto operations = std::span(instance.operations).subspan(part.first_operation, part.operation_count);
        return operations.size() > 1 &&
               std::ranges::all_of(operations, [](const Operation& one) { return one.after.empty(); });
    });
    return found == instance.parts.end() ? nullptr : &*found;
}

/// Whether a row of words stands above two rows of its width.
bool heads_a_table(const Grid& grid, const Header& header) {
    const std::size_t width = grid.rows[header.row].width;
    const auto fits = [&](std::size_t below) {
        return header.row + below < grid.rows.size() && grid.rows[header.row + below].width == width;
    };
    const auto is_word = [](const Heading& heading) { return !heading.words().empty(); };
    return width >= 2 && fits(1) && (fits(2) || header.missing.size() < 4) &&
           std::ranges::count_if(header.headings, is_word) >= 2;
}

/// The description of the table comes second. The table's cells are gone before the instance is built.
std::pair<InstanceSpec, std::string> routing_spec(std::string_view text, Context& context) {
    Grid grid = table_in_csv(text, routing_form(), context);
    if (grid.rows.empty()) context.faults.fail("", "the file is empty, expected a routing table");
    Timescale timescale(context);
    RoutingSheet sheet(grid, timescale, context);
    check_given_columns(std::array{&sheet.sheet()});
    timescale.settle();
    Resources resources;
    Routings routings = sheet.read(resources);
    describe_columns(sheet.sheet());
    InstanceSpec spec{
        .plants = resources.plants(context.faults), .clock = timescale.clock(), .workers = resources.workers()};
    for (Route& route : routings.routes) spec.parts.push_back(part_of(std::move(route), !routings.has_after, context));
    drop_bought_components(spec.parts, context);
    return {std::move(spec), "routing table, " + routings.description(timescale)};
}

}  // namespace

Likeness likeness_to_routing_table(std::string_view text, const Reading& reading) {
    // A header is near the start, and the rest may be long.
    constexpr std::size_t reach = std::size_t{1} << 16U;
    constexpr std::int64_t rows = 104;
    text = text.substr(0, utf8_prefix(text.substr(0, reach)));
    Context context(reading, {});
    const Grid grid = csv_grid(text, find_separator(text, routing_form(), context), rows, context.faults);
    if (grid.rows.empty()) return Likeness::none;
    const Header header = find_header(grid, routing_form(), reading);
    // A comment above a benchmark, or a line of JSON, may name the columns too.
    const bool is_other = header.headings.empty() || header.headings.front().text().find_first_of("#{[/") == 0;
    if (header.is_literal || (header.missing.empty() && !is_other)) return Likeness::sure;
    return header.missing.size() <= 2 || (!is_other && heads_a_table(grid, header)) ? Likeness::some : Likeness::none;
}

LoadedInstance read_routing_table(std::string_view text, const std::string& source, std::string name,
                                  const Reading& reading) {
    Context context(reading, source);
    auto [spec, description] = routing_spec(text, context);
    spec.name = std::move(name);
    return finish_reading(std::move(spec), routing_format, std::move(description), context);
}

void drop_bought_components(std::vector<PartSpec>& parts, Context& context) {
    std::unordered_set<std::string_view> names;
    for (const PartSpec& part : parts) names.insert(part.name);
    std::string example;
    for (const PartSpec& part : parts) {
        for (const OperationSpec& operation : part.operations) {
            if (std::ranges::any_of(operation.needs, [&](const std::string& name) { return names.contains(name); }))
                return;
            if (example.empty() && !operation.needs.empty()) example = operation.needs.front();
        }
    }
    if (example.empty()) return;
    context.warn("bought", fmt::format("the components are ignored, since none is made here; the first is {}",
                                       in_quotes(example)));
    for (PartSpec& part : parts) {
        for (OperationSpec& operation : part.operations) operation.needs.clear();
    }
}

LoadedInstance finish_reading(InstanceSpec spec, std::string_view format, std::string description, Context& context) {
    context.faults.throw_if_any();
    std::vector<std::string> left_out;
    LoadedInstance loaded{build_from_packed(std::move(spec), context.faults, &left_out), std::string(format),
                          std::move(description)};
    context.notes.insert(context.notes.end(), left_out.begin(), left_out.end());
    if (const Part* part = first_unordered_part(loaded.instance)) {
        context.notes.push_back(
            fmt::format("no row of {} has an `after`, so the order of its operations is free", in_quotes(part->name)));
    }
    doubt_spellings(loaded.instance, context);
    doubt_names("part", names_of(loaded.instance.parts), context);
    doubt_names("machine", names_of(loaded.instance.machines), context);
    loaded.warnings = std::move(context.warnings);
    loaded.notes = std::move(context.notes);
    loaded.columns = std::move(context.columns);
    return loaded;
}

}  // namespace isleplan::tables
