#include "isleplan/run/options.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "isleplan/model/errors.hpp"
#include "model/text/faults.hpp"
#include "run/options/option_specs.hpp"

namespace isleplan {
namespace {

std::string canonical_name(std::string name) {
    std::ranges::replace(name, '_', '-');
    return name;
}

std::string place_in(std::string_view source, std::string_view name) {
    return source.empty() ? fmt::format("--{}", name) : fmt::format("{}: {}", source, name);
}

std::string unknown_option(const GivenOption& given) {
    std::vector<std::string> names;
    for (const OptionSpec& spec : option_specs()) names.emplace_back(spec.name);
    return fmt::format("{}{}unknown option {}{}", given.source, given.source.empty() ? "" : ": ", in_quotes(given.name),
                       did_you_mean(given.name, names));
}

/// `value` with the path in it, if any, counted from `folder`.
OptionValue anchored(const OptionSpec& spec, OptionValue value, const std::filesystem::path& folder) {
    if (spec.name == "schedule" && value == OptionValue("-")) return value;
    if (spec.type == OptionType::path) return (folder / std::get<std::string>(value)).string();
    if (spec.type == OptionType::topology) {
        if (const auto file = edge_file(std::get<std::string>(value))) return "file:" + (folder / *file).string();
    }
    return value;
}

const OptionSpec& spec_of(const GivenOption& given) {
    const OptionSpec* spec = find_option(canonical_name(given.name));
    if (spec == nullptr) throw InputError(unknown_option(given));
    return *spec;
}

const OptionSpec& spec_named(std::string_view name) { return spec_of({std::string(name), {}}); }

/// The member of Options that gives `value`, which is null if the option is not set.
std::string_view getter_for(OptionType type, const OptionValue* value = nullptr) {
    if (type == OptionType::flag) return "flag";
    if (type == OptionType::amount)
        return value != nullptr && std::holds_alternative<double>(*value) ? "real" : "integer";
    if (type == OptionType::integer) return "integer";
    return type == OptionType::real || type == OptionType::duration ? "real" : "text";
}

template <typename Value>
std::optional<Value> value_of(const Options::Values& values, std::string_view name, OptionType asked) {
    const OptionSpec& spec = spec_named(name);
    const auto found = values.find(spec.name);
    const OptionValue* value = found == values.end() ? nullptr : &found->second;
    if (getter_for(asked) != getter_for(spec.type, value)) {
        throw InputError(fmt::format("--{}: asked for with {}(), expected {}()", spec.name, getter_for(asked),
                                     getter_for(spec.type, value)));
    }
    return value == nullptr ? std::nullopt : std::optional(std::get<Value>(*value));
}

}  // namespace

Options::Options(std::span<const GivenOption> given) {
    Faults faults;
    std::set<std::string> seen;
    for (const GivenOption& option : given) {
        if (!seen.insert(canonical_name(option.name)).second) {
            faults.add(place_in(option.source, option.name), "given twice, expected once");
        }
        try {
            add(option);
        } catch (const InputError& error) {
            faults.add("", error.what());
        }
    }
    faults.throw_if_any();
}

void Options::add(const GivenOption& given) {
    const OptionSpec& spec = spec_of(given);
    const std::string name(spec.name);
    try {
        OptionValue value = anchored(spec, checked_value(spec, given.value), given.folder);
        values_.insert_or_assign(name, std::move(value));
    } catch (const InputError& error) {
        throw InputError(fmt::format("{}: {}", place_in(given.source, name), error.what()));
    }
    sources_[name] = given.source;
    contents_.erase(name);
}

void Options::set(std::string_view name, OptionValue value) { add({std::string(name), std::move(value)}); }

void Options::erase(std::string_view name) {
    const std::string known(spec_named(name).name);
    values_.erase(known);
    sources_.erase(known);
    contents_.erase(known);
}

Options Options::over(const Options& fallback) const {
    Options merged = *this;
    merged.values_.insert(fallback.values_.begin(), fallback.values_.end());
    merged.sources_.insert(fallback.sources_.begin(), fallback.sources_.end());
    for (const auto& entry : fallback.contents_) {
        if (!has(entry.first)) merged.contents_.insert(entry);
    }
    return merged;
}

bool Options::has(std::string_view name) const { return values_.contains(spec_named(name).name); }

bool Options::flag(std::string_view name) const {
    return value_of<bool>(values_, name, OptionType::flag).value_or(false);
}

std::optional<std::int64_t> Options::integer(std::string_view name) const {
    return value_of<std::int64_t>(values_, name, OptionType::integer);
}

std::optional<double> Options::real(std::string_view name) const {
    const OptionSpec& spec = spec_named(name);
    if (spec.type == OptionType::amount) {
        if (!has(name)) return std::nullopt;
        const auto* whole = std::get_if<std::int64_t>(&values_.find(spec.name)->second);
        if (whole != nullptr) return static_cast<double>(*whole);
    }
    return value_of<double>(values_, name, OptionType::real);
}

std::optional<std::string> Options::text(std::string_view name) const {
    return value_of<std::string>(values_, name, OptionType::text);
}

Options of_kind(Options options, OptionKind kind) {
    for (const OptionSpec& spec : option_specs()) {
        if (spec.kind != kind) options.erase(spec.name);
    }
    return options;
}

std::string place_of(const Options& options, std::string_view name) {
    const auto source = options.sources_.find(name);
    return place_in(source == options.sources_.end() ? "" : source->second, name);
}

void set_content(Options& options, std::string_view name, std::string content) {
    const OptionSpec& spec = spec_named(name);
    options.set(name, spec.type == OptionType::topology ? "file:<edges>" : "<schedule>");
    options.contents_[std::string(spec.name)] = std::move(content);
}

const std::string* content_of(const Options& options, std::string_view name) {
    const auto found = options.contents_.find(name);
    return found == options.contents_.end() ? nullptr : &found->second;
}

std::optional<std::filesystem::path> edge_file(std::string_view topology) {
    constexpr std::string_view prefix = "file:";
    if (!topology.starts_with(prefix)) return std::nullopt;
    return topology.substr(prefix.size());
}

}  // namespace isleplan
