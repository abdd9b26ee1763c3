#include "isleplan/formats/instance_file.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <new>
#include <utility>

#include "formats/factory/workbook.hpp"
#include "formats/flow_shop.hpp"
#include "formats/given_clock.hpp"
#include "formats/instance_reading.hpp"
#include "formats/json/instance_reader.hpp"
#include "formats/layouts/printing_shop.hpp"
#include "formats/layouts/recognition.hpp"
#include "formats/layouts/sections.hpp"
#include "formats/routing/routing_table.hpp"
#include "formats/text/scalars.hpp"
#include "formats/text/times.hpp"
#include "formats/text_file.hpp"
#include "formats/xlsx/reader.hpp"
#include "isleplan/model/errors.hpp"
#include "model/text/number_text.hpp"
#include "model/text/utf8.hpp"

namespace isleplan {
namespace {

constexpr std::string_view json_layout = "json";

/// A file's name may be any bytes, but an instance's goes into JSON.
std::string name_from(const std::string& source) {
    std::string name = std::filesystem::path(source).stem().string();
    for (std::size_t at = utf8_prefix(name); at < name.size(); at = utf8_prefix(name)) name[at] = '?';
    return name;
}

LoadedInstance read_json(std::string_view text, const std::string& source) try {
    Faults faults(source);
    InstanceSpec spec{.name = name_from(source)};
    json::read_spec(text, spec, faults);
    LoadedInstance loaded{{}, std::string(json_layout), "instance in JSON"};
    loaded.instance = build_from_packed(std::move(spec), faults, &loaded.notes);
    return loaded;
} catch (const InputError& error) {
    const auto has = [&](std::string_view key) { return text.find(key) != std::string_view::npos; };
    if (has(R"("plants")") || has(R"("parts")")) throw;
    throw InputError(fmt::format(R"({}
{}: this is not an Isleplan instance, which needs "plants" with "machines", and "parts" with "operations"; `isleplan generate --parts 2` prints one. The formats are {})",
                                 error.what(), source, fmt::join(format_names(), ", ")));
}

/// Published results for flow shops mostly keep one order of jobs on all machines.
void note_overtaking(LoadedInstance& loaded) {
    if (loaded.format == json_layout || !is_flow_shop(loaded.instance)) return;
    loaded.notes.emplace_back(
        "all jobs take one route, as in a flow shop; jobs may overtake each other, so the optimum may be below that of "
        "the permutation flow shop");
}

/// The instances in a text, each of which is read only when it is asked for.
class Contents {
public:
    Contents(std::string_view text, const std::string& source, const Reading& reading)
        : text_(text), source_(source), reading_(reading), format_(reading.format) {
        if (const auto names = format_names(); !format_.empty() && std::ranges::count(names, format_) == 0) {
            throw InputError(fmt::format("unknown format {}, expected one of {}{}", in_quotes(format_),
                                         fmt::join(names, ", "), did_you_mean(format_, names)));
        }
        recognise();
        const bool is_layout = format_ != json_layout && format_ != layouts::printing_shop_format &&
                               format_ != tables::routing_format && format_ != tables::workbook_format;
        sections_ = is_layout ? layouts::split_sections(text) : std::vector(1, layouts::Section{{}, text});
        Faults(source).require_at_most("", std::ssize(sections_), limits::instances, "instances or more");
    }

    [[nodiscard]] std::size_t size() const { return sections_.size(); }

    [[nodiscard]] LoadedInstance read(std::size_t place) const try {
        LoadedInstance loaded = read_by_format(place);
        note_overtaking(loaded);
        apply_start_and_shifts(loaded, reading_, source_);
        return loaded;
    } catch (const std::bad_alloc&) {
        Faults(source_).fail("", "the instance does not fit in the memory that this process may use");
    }

    [[nodiscard]] std::vector<LoadedInstance> read_all() const {
        std::vector<LoadedInstance> instances;
        while (instances.size() < size()) instances.push_back(read(instances.size()));
        return instances;
    }

    /// The place of the instance that `which` names or numbers.
    [[nodiscard]] std::size_t find(std::string_view which) const {
        // In a workbook, `which` is a sheet.
        if ((which.empty() && size() == 1) || format_ == tables::workbook_format) return 0;
        for (std::size_t place = 0; place < size(); ++place) {
            if (lower_case(name_of(place)) == lower_case(which)) return place;
        }
        if (const auto number = parse_number<std::size_t>(which); number && *number >= 1 && *number <= size())
            return *number - 1;
        constexpr std::size_t most_listed = 100;
        std::vector<std::string> names;
        while (names.size() < std::min(size(), most_listed)) names.push_back(name_of(names.size()));
        Faults(source_).fail(
            "", fmt::format("{}the file holds {}: {}{}; choose with --instance NAME, or a number from 1 to {}",
                            which.empty() ? "" : "found no instance " + in_quotes(which) + ": ",
                            counted(std::ssize(sections_), "instance"), fmt::join(names, ", "),
                            size() > most_listed ? ", ..." : "", size()));
    }

private:
    void recognise() {
        if (xlsx::is_zip(text_)) {
            if (!format_.empty() && format_ != tables::routing_format && format_ != tables::workbook_format)
                Faults(source_).fail("", fmt::format("the file is a workbook or a zip archive, expected {}", format_));
            format_ = tables::workbook_format;
            return;
        }
        const Words words(text_, source_);
        if (words.at_end()) Faults(source_).fail("", "the file is empty, expected an instance");
        if (format_ == tables::workbook_format)
            Faults(source_).fail("", "the file is text, expected an .xlsx workbook");
        if (!format_.empty()) return;
        if (!words.peek().starts_with('{') && !words.peek().starts_with('/'))
            likeness_ = tables::likeness_to_routing_table(text_, reading_);
        if (likeness_ == tables::Likeness::sure) {
            format_ = tables::routing_format;
        } else if (likeness_ == tables::Likeness::none && words.peek().find_first_of("{[/") == 0) {
            format_ = layouts::is_printing_shop(text_) ? layouts::printing_shop_format : json_layout;
        }
    }

    [[nodiscard]] LoadedInstance read_by_format(std::size_t place) const {
        if (format_ == json_layout) return read_json(text_, source_);
        if (format_ == layouts::printing_shop_format)
            return layouts::read_printing_shop(text_, source_, name_from(source_));
        if (format_ == tables::workbook_format)
            return tables::read_workbook(text_, source_, name_from(source_), reading_);
        return format_ == tables::routing_format ? read_table() : read_layout(place);
    }

    [[nodiscard]] LoadedInstance read_table() const {
        return tables::read_routing_table(text_, source_, name_from(source_), reading_);
    }

    [[nodiscard]] std::string name_of(std::size_t place) const {
        if (!sections_[place].name.empty()) return sections_[place].name;
        return size() == 1 ? name_from(source_) : fmt::format("{}-{}", name_from(source_), place + 1);
    }

    /// A table that lacks a column or two fits no layout, and is better told what it lacks.
    [[nodiscard]] LoadedInstance read_layout(std::size_t place) const try {
        const Words words(sections_[place].text, source_, sections_[place].first_line);
        if (words.at_end())
            Faults(source_).fail(words.line(), "found nothing, expected the instance " + name_of(place));
        return layouts::read_text({.words = words, .source = source_, .name = name_of(place)}, format_);
    } catch (const InputError&) {
        if (likeness_ == tables::Likeness::none) throw;
        return read_table();
    }

    std::string_view text_;
    const std::string& source_;
    const Reading& reading_;
    tables::Likeness likeness_ = tables::Likeness::none;
    std::string_view format_;  ///< It is empty while only trying the text layouts can tell.
    std::vector<layouts::Section> sections_;
};

}  // namespace

std::vector<std::string> format_names() {
    std::vector<std::string> names = layouts::names();
    names.emplace(names.begin(), json_layout);
    names.emplace_back(layouts::printing_shop_format);
    names.emplace_back(tables::routing_format);
    names.emplace_back(tables::workbook_format);
    return names;
}

LoadedInstance parse_instance_as(std::string_view content, const std::string& source, const Reading& reading) {
    const Contents contents(content, source, reading);
    return contents.read(contents.find(reading.instance));
}

LoadedInstance read_instance_as(const std::filesystem::path& path, const Reading& reading) {
    const FileContent file = read_text_or_workbook(path, reading);
    LoadedInstance loaded = parse_instance_as(file.content, path.string(), reading);
    if (!file.doubt.empty()) loaded.warnings.push_back(file.doubt);
    return loaded;
}

std::vector<LoadedInstance> read_instances_as(const std::filesystem::path& path, const Reading& reading) {
    if (!reading.instance.empty()) return {read_instance_as(path, reading)};
    const FileContent file = read_text_or_workbook(path, reading);
    std::vector<LoadedInstance> instances = Contents(file.content, path.string(), reading).read_all();
    if (!file.doubt.empty()) instances.front().warnings.push_back(file.doubt);
    return instances;
}

LoadedInstance parse_instance(std::string_view text, const std::string& source, std::string_view format,
                              std::string_view which) {
    return parse_instance_as(text, source, {std::string(format), std::string(which)});
}

std::vector<LoadedInstance> parse_instances(std::string_view text, const std::string& source, std::string_view format) {
    return Contents(text, source, {std::string(format)}).read_all();
}

LoadedInstance read_instance(const std::filesystem::path& path, std::string_view format, std::string_view which,
                             std::string_view encoding) {
    return read_instance_as(path, {std::string(format), std::string(which), std::string(encoding)});
}

}  // namespace isleplan
