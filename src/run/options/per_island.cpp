#include "run/options/per_island.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <sstream>

#include "formats/text/scalars.hpp"
#include "isleplan/model/errors.hpp"
#include "model/text/faults.hpp"
#include "run/options/option_specs.hpp"

namespace isleplan {
namespace {

struct IslandValues {
    std::vector<OptionValue> values;
    bool is_range = false;  ///< Then there are two values, for the first island and the last.
};

std::vector<std::string> split_at(const std::string& text, std::string_view separator) {
    std::vector<std::string> pieces;
    std::size_t begin = 0;
    for (std::size_t end = 0; (end = text.find(separator, begin)) != std::string::npos; begin = end + separator.size())
        pieces.push_back(text.substr(begin, end - begin));
    pieces.push_back(text.substr(begin));
    return pieces;
}

const OptionSpec& option_of_an_island(std::string name) {
    const std::vector<std::string> names{"crossover-rate", "mutation-rate", "elite",
                                         "migrants",       "emigrants",     "replace"};
    std::ranges::replace(name, '_', '-');
    if (std::ranges::count(names, name) > 0) return *find_option(name);
    throw InputError(fmt::format("found {}, expected one of {}{}", in_quotes(name), fmt::join(names, ", "),
                                 did_you_mean(name, names)));
}

IslandValues parse_island_values(const OptionSpec& spec, const std::string& text) try {
    const std::vector<std::string> ends = split_at(text, "..");
    IslandValues parsed{.values = {}, .is_range = ends.size() == 2 && spec.type != OptionType::keyword};
    for (const std::string& piece : parsed.is_range ? ends : split_at(text, ","))
        parsed.values.push_back(checked_value(spec, piece));
    return parsed;
} catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", spec.name, error.what()));
}

std::map<std::string, IslandValues> parse_per_island(const std::string& text) {
    std::map<std::string, IslandValues> settings;
    if (lower_case(trimmed(text)) == "none") return settings;
    std::istringstream words(text);
    for (std::string word; words >> word;) {
        const std::vector<std::string> sides = split_at(word, "=");
        if (sides.size() != 2) {
            throw InputError(fmt::format("found {}, expected NAME=A,B,C or NAME=FIRST..LAST, without spaces inside",
                                         in_quotes(word)));
        }
        const OptionSpec& spec = option_of_an_island(sides[0]);
        if (!settings.emplace(spec.name, parse_island_values(spec, sides[1])).second)
            throw InputError(fmt::format("{}: given twice, expected once", spec.name));
    }
    return settings;
}

OptionValue value_in_range(const OptionValue& first, const OptionValue& last, std::int64_t step, std::int64_t steps) {
    if (step == 0 || step == steps) return step == 0 ? first : last;
    // The sum follows a division, so no compiler fuses it with the product, and all machines agree.
    const auto between = [&](double from, double to) {
        return from + (to - from) * static_cast<double>(step) / static_cast<double>(steps);
    };
    if (const double* real = std::get_if<double>(&first)) return between(*real, std::get<double>(last));
    const auto as_real = [](const OptionValue& whole) { return static_cast<double>(std::get<std::int64_t>(whole)); };
    return std::int64_t{std::llround(between(as_real(first), as_real(last)))};
}

}  // namespace

std::string canonical_per_island(const std::string& text) {
    std::vector<std::string> words;
    for (const auto& [name, given] : parse_per_island(text)) {
        std::vector<std::string> texts(given.values.size());
        std::ranges::transform(given.values, texts.begin(), to_text);
        words.push_back(fmt::format("{}={}", name, fmt::join(texts, given.is_range ? ".." : ",")));
    }
    return words.empty() ? "none" : fmt::format("{}", fmt::join(words, " "));
}

std::vector<std::string> per_island_names(const Options& options) {
    std::vector<std::string> names;
    for (const auto& [name, given] : parse_per_island(options.text("per-island").value_or(""))) names.push_back(name);
    return names;
}

std::vector<OptionValue> values_by_island(const Options& options, const std::string& name) {
    auto settings = parse_per_island(options.text("per-island").value_or(""));
    const IslandValues& given = settings.emplace(name, IslandValues{{options.values().at(name)}}).first->second;
    const std::int64_t islands = options.integer("islands").value();
    std::vector<OptionValue> values;
    values.reserve(islands);
    for (std::int64_t island = 0; island < islands; ++island) {
        values.push_back(given.is_range ? value_in_range(given.values[0], given.values[1], island, islands - 1)
                                        : given.values[island % given.values.size()]);
    }
    return values;
}

}  // namespace isleplan
