#include "isleplan/formats/instance_file.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <new>
#include <utility>

#include "formats/csv/routing_table.hpp"
#include "formats/json/instance_reader.hpp"
#include "formats/layouts/printing_shop.hpp"
#include "formats/layouts/recognition.hpp"
#include "formats/layouts/sections.hpp"
#include "formats/scalars.hpp"
#include "formats/text_file.hpp"
#include "formats/times.hpp"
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

/// The instances in a text, each of which is read only when it is asked for.
class Contents {
public:
    Contents(std::string_view text, const std::string& source, std::string_view format)
        : text_(text), source_(source), format_(format) {
        const Words words(text, source);
        if (words.at_end()) Faults(source).fail("", "the file is empty, expected an instance");
        if (const auto names = format_names(); !format.empty() && std::ranges::count(names, format) == 0) {
            throw InputError(fmt::format("unknown format {}, expected one of {}{}", in_quotes(format),
                                         fmt::join(names, ", "), did_you_mean(format, names)));
        }
        if (format_.empty() && !words.peek().starts_with('{') && !words.peek().starts_with('/') &&
            csv::missing_routing_columns(text) == 0) {
            format_ = csv::routing_format;
        }
        if (format_.empty() && words.peek().find_first_of("{[/") == 0)
            format_ = layouts::is_printing_shop(text) ? layouts::printing_shop_format : json_layout;
        const bool is_layout =
            format_ != json_layout && format_ != layouts::printing_shop_format && format_ != csv::routing_format;
        sections_ = is_layout ? layouts::split_sections(text) : std::vector(1, layouts::Section{{}, text});
        Faults(source).require_at_most("", std::ssize(sections_), limits::instances, "instances or more");
    }

    [[nodiscard]] std::size_t size() const { return sections_.size(); }

    [[nodiscard]] LoadedInstance read(std::size_t place) const try {
        if (format_ == json_layout) return read_json(text_, source_);
        if (format_ == layouts::printing_shop_format)
            return layouts::read_printing_shop(text_, source_, name_from(source_));
        if (format_ == csv::routing_format) return csv::read_routing_table(text_, source_, name_from(source_));
        return read_layout(place);
    } catch (const std::bad_alloc&) {
        Faults(source_).fail("", "the instance does not fit in the memory that this process may use");
    }

    /// The place of the instance that `which` names or numbers.
    [[nodiscard]] std::size_t find(std::string_view which) const {
        if (which.empty() && size() == 1) return 0;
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
        if (!format_.empty() || csv::missing_routing_columns(text_) > 2) throw;
        return csv::read_routing_table(text_, source_, name_from(source_));
    }

    std::string_view text_;
    const std::string& source_;
    std::string_view format_;  ///< It is empty while only trying the text layouts can tell.
    std::vector<layouts::Section> sections_;
};

}  // namespace

std::vector<std::string> format_names() {
    std::vector<std::string> names = layouts::names();
    names.emplace(names.begin(), json_layout);
    names.emplace_back(layouts::printing_shop_format);
    names.emplace_back(csv::routing_format);
    return names;
}

LoadedInstance parse_instance(std::string_view text, const std::string& source, std::string_view format,
                              std::string_view which) {
    const Contents contents(text, source, format);
    return contents.read(contents.find(which));
}

std::vector<LoadedInstance> parse_instances(std::string_view text, const std::string& source, std::string_view format) {
    const Contents contents(text, source, format);
    std::vector<LoadedInstance> instances;
    while (instances.size() < contents.size()) instances.push_back(contents.read(instances.size()));
    return instances;
}

LoadedInstance read_instance(const std::filesystem::path& path, std::string_view format, std::string_view which,
                             std::string_view encoding) {
    return parse_instance(read_text_file(path, limits::file_bytes, encoding), path.string(), format, which);
}

}  // namespace isleplan
