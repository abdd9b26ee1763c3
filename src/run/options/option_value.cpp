#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "formats/text/scalars.hpp"
#include "isleplan/model/errors.hpp"
#include "model/text/faults.hpp"
#include "model/text/number_text.hpp"
#include "run/options/duration.hpp"
#include "run/options/option_specs.hpp"

namespace isleplan {
namespace {

[[noreturn]] void refuse(std::string_view found, std::string_view expected, std::string_view hint = {}) {
    throw InputError(fmt::format("found {}, expected {}{}", in_quotes(found), expected, hint));
}

std::int64_t checked_integer(const OptionSpec& spec, std::string_view text) {
    if (const std::string doubt = separator_complaint(text); !doubt.empty()) throw InputError(doubt);
    const auto number = parse_whole(text);
    if (number && *number >= spec.least && *number <= spec.most) return *number;
    refuse(text, fmt::format("a whole number from {} to {}", spec.least, spec.most));
}

double checked_real(const OptionSpec& spec, std::string_view text) {
    const bool is_duration = spec.type == OptionType::duration;
    const auto number = is_duration ? parse_duration(text) : parse_number<double>(text);
    // Adding zero turns -0 into 0, so that both give one identity.
    if (number && *number >= static_cast<double>(spec.least) && *number <= static_cast<double>(spec.most)) {
        return *number + 0.0;
    }
    refuse(text,
           fmt::format("a number from {} to {}{}", spec.least, spec.most,
                       is_duration ? ", or a time such as 90s, 10m, 2h or 1:30:00" : ""),
           text.find(',') == std::string_view::npos ? "" : "; write decimals with a point");
}

OptionValue checked_amount(const OptionSpec& spec, std::string_view text) {
    const double amount = parse_whole(text) ? 0 : checked_real(spec, text);
    if (amount == std::floor(amount)) return checked_integer(spec, text);
    return amount;
}

/// A keyword such as "file:EDGES" stands for any text after its colon.
bool fits(std::string_view text, std::string_view keyword) {
    const std::size_t colon = keyword.find(':');
    if (colon == std::string_view::npos) return text == keyword;
    return text.size() > colon + 1 && text.starts_with(keyword.substr(0, colon + 1));
}

std::string checked_keyword(const OptionSpec& spec, const std::string& text) {
    const std::size_t colon = std::min(text.find(':'), text.size());
    std::string word = lower_case(text.substr(0, colon)) + text.substr(colon);
    if (std::ranges::any_of(spec.keywords, [&](const std::string& keyword) { return fits(word, keyword); }))
        return word;
    refuse(text, fmt::format("one of {}", fmt::join(spec.keywords, ", ")), did_you_mean(text, spec.keywords));
}

}  // namespace

std::string to_text(const OptionValue& value) {
    return std::visit([](const auto& held) { return fmt::format("{}", held); }, value);
}

OptionValue checked_value(const OptionSpec& spec, const OptionValue& value) {
    const std::string text = to_text(value);
    switch (spec.type) {
        case OptionType::flag:
            if (lower_case(text) != "true" && lower_case(text) != "false") refuse(text, "true or false");
            return lower_case(text) == "true";
        case OptionType::integer:
            return checked_integer(spec, text);
        case OptionType::real:
        case OptionType::duration:
            return checked_real(spec, text);
        case OptionType::amount:
            return checked_amount(spec, text);
        case OptionType::keyword:
        case OptionType::topology:
            return checked_keyword(spec, text);
        case OptionType::text:
            return spec.canonical != nullptr ? spec.canonical(text) : text;
        case OptionType::path:
            break;
    }
    if (text.empty() || text.find('\0') != std::string::npos || !std::holds_alternative<std::string>(value)) {
        refuse(text, "the name of a file");
    }
    return text;
}

}  // namespace isleplan
