#include "isleplan/formats/instance_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <new>
#include <tuple>
#include <utility>

#include "formats/json/instance_reader.hpp"
#include "formats/layouts/layouts.hpp"
#include "formats/scalars.hpp"
#include "formats/text_file.hpp"
#include "isleplan/model/errors.hpp"
#include "model/building.hpp"
#include "model/text/utf8.hpp"

namespace isleplan {
namespace {

constexpr std::string_view json_layout = "json";

bool is_number(std::string_view word) { return WholeNumber(word).kind != WholeNumber::Kind::not_a_number; }

bool is_tsplib_keyword(std::string_view word) {
    const std::string key = lower_case(word.substr(0, word.find(':')));
    return key == "name" || key == "type" || key == "comment" || key == "dimension";
}

struct Layout {
    std::string_view name;
    bool (*may_begin_with)(std::string_view word);
    std::string (*read)(Words&, InstanceSpec&);
};

constexpr std::array text_layouts{
    Layout{"fjsp", is_number, layouts::read_fjsp},            //
    Layout{"fjsp-sdst", is_number, layouts::read_fjsp_sdst},  //
    Layout{"jsp", is_number, layouts::read_jsp},              //
    Layout{"openshop", is_number, layouts::read_openshop},    //
    Layout{"sop", is_tsplib_keyword, layouts::read_sop},
};

/// A file's name may be any bytes, but an instance's goes into JSON.
std::string name_from(const std::string& source) {
    std::string name = std::filesystem::path(source).stem().string();
    for (std::size_t at = utf8_prefix(name); at < name.size(); at = utf8_prefix(name)) name[at] = '?';
    return name;
}

LoadedInstance read_json(std::string_view text, const std::string& source) {
    Faults faults(source);
    InstanceSpec spec{.name = name_from(source)};
    json::read_spec(text, spec, faults);
    return {build_instance(std::move(spec), faults), std::string(json_layout), "instance in JSON"};
}

LoadedInstance read_layout(const Layout& layout, Words& words, const std::string& source) {
    InstanceSpec spec{.name = name_from(source)};
    std::string description = layout.read(words, spec);
    words.faults().throw_if_any();
    return {build_instance(std::move(spec), source), std::string(layout.name), std::move(description)};
}

/// Why a text does not fit a layout.
struct Misfit {
    std::string_view layout;
    std::size_t bytes_left = 0;
    std::string faults;

    /// The layout that the user meant is taken to be the one that reads furthest, with the fewest faults.
    [[nodiscard]] auto distance() const { return std::tuple(bytes_left, std::ranges::count(faults, '\n')); }
};

[[noreturn]] void report_nearest(const std::vector<Misfit>& misfits, const std::string& source) {
    const Misfit& nearest = *std::ranges::min_element(misfits, {}, &Misfit::distance);
    std::vector<std::string_view> faults;
    for (const Misfit& misfit : misfits) {
        if (misfit.distance() != nearest.distance()) continue;
        if (std::ranges::count(faults, misfit.faults) == 0) faults.emplace_back(misfit.faults);
    }
    throw InputError(fmt::format("{}\n{}: read as {}, the nearest known format; --format names another",
                                 fmt::join(faults, "\n"), source, nearest.layout));
}

LoadedInstance recognise(std::string_view text, const std::string& source) {
    const Words start(text, source);
    const std::string_view first = start.peek();
    if (first.find_first_of("{[/") == 0) return read_json(text, source);

    std::vector<LoadedInstance> fits;
    std::vector<Misfit> misfits;
    for (const Layout& layout : text_layouts) {
        if (!layout.may_begin_with(first)) continue;
        Words words = start;
        try {
            fits.push_back(read_layout(layout, words, source));
        } catch (const InputError& error) {
            misfits.push_back({layout.name, words.bytes_left(), error.what()});
        }
    }
    if (fits.size() == 1) return std::move(fits.front());
    if (fits.size() > 1) {
        Faults(source).fail("", fmt::format("the file fits both {0} and {1}, with different meanings; choose with "
                                            "--format {0} or --format {1}",
                                            fits[0].format, fits[1].format));
    }
    if (!misfits.empty()) report_nearest(misfits, source);
    Faults(source).fail(start.line(), fmt::format("found {}, expected an instance in one of the formats {}",
                                                  in_quotes(first), fmt::join(format_names(), ", ")));
}

LoadedInstance parse(std::string_view text, const std::string& source, std::string_view format) {
    Words words(text, source);
    if (words.at_end()) words.faults().fail("", "the file is empty, expected an instance");
    if (format.empty()) return recognise(text, source);
    if (format == json_layout) return read_json(text, source);
    for (const Layout& layout : text_layouts) {
        if (layout.name == format) return read_layout(layout, words, source);
    }
    const std::vector<std::string> names = format_names();
    throw InputError(fmt::format("unknown format {}, expected one of {}{}", in_quotes(format), fmt::join(names, ", "),
                                 did_you_mean(format, names)));
}

}  // namespace

std::vector<std::string> format_names() {
    std::vector<std::string> names{std::string(json_layout)};
    for (const Layout& layout : text_layouts) names.emplace_back(layout.name);
    return names;
}

LoadedInstance parse_instance(std::string_view text, const std::string& source, std::string_view format) {
    try {
        return parse(text, source, format);
    } catch (const std::bad_alloc&) {
        Faults(source).fail("", "the instance does not fit in the memory that this process may use");
    }
}

LoadedInstance read_instance(const std::filesystem::path& path, std::string_view format) {
    return parse_instance(read_text_file(path), path.string(), format);
}

}  // namespace isleplan
