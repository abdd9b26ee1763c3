#include "isleplan/formats/instance_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <new>
#include <utility>

#include "formats/json/instance_reader.hpp"
#include "formats/layouts/recognition.hpp"
#include "formats/text_file.hpp"
#include "isleplan/model/errors.hpp"
#include "model/building.hpp"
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

LoadedInstance read_json(std::string_view text, const std::string& source) {
    Faults faults(source);
    InstanceSpec spec{.name = name_from(source)};
    json::read_spec(text, spec, faults);
    return {build_instance(std::move(spec), faults), std::string(json_layout), "instance in JSON"};
}

LoadedInstance parse(std::string_view text, const std::string& source, std::string_view format) {
    Words words(text, source);
    if (words.at_end()) words.faults().fail("", "the file is empty, expected an instance");
    if (format == json_layout || (format.empty() && words.peek().find_first_of("{[/") == 0))
        return read_json(text, source);
    if (const std::vector<std::string> names = format_names();
        !format.empty() && std::ranges::count(names, format) == 0) {
        throw InputError(fmt::format("unknown format {}, expected one of {}{}", in_quotes(format),
                                     fmt::join(names, ", "), did_you_mean(format, names)));
    }
    return layouts::read_text({.words = words, .source = source, .name = name_from(source)}, format);
}

}  // namespace

std::vector<std::string> format_names() {
    std::vector<std::string> names = layouts::names();
    names.emplace(names.begin(), json_layout);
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
