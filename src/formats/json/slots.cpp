#include "formats/json/slots.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "formats/text/scalars.hpp"
#include "formats/text/times.hpp"
#include "model/limits.hpp"

namespace isleplan::json {

std::string as_text(const Scalar& value) {
    if (value.kind == Scalar::Kind::integer) return std::to_string(value.integer);
    if (value.kind == Scalar::Kind::real) {
        if (const WholeNumber number(value.text); number.ok()) return std::to_string(number.value);
    }
    return std::string(value.text);
}

/// Returns what is wrong with `value`, and then leaves `target` as it is.
std::string assign_time(Time& target, const Scalar& value) {
    if (value.kind == Scalar::Kind::integer && value.integer >= 0 && value.integer <= limits::horizon) {
        target = packed({value.integer, 0});
        return {};
    }
    const std::string text = value.kind == Scalar::Kind::integer ? as_text(value) : std::string(trimmed(value.text));
    if (value.kind == Scalar::Kind::string) {
        if (std::string doubt = separator_complaint(text); !doubt.empty()) return doubt;
    }
    const WrittenTime written(text);
    if (!written.ok()) return written.complaint(text);
    target = packed(written.value);
    return {};
}

Slot time(Time& target) {
    return {.expected = a_time, .scalar = [&target](const Scalar& value) { return assign_time(target, value); }};
}

/// A table that passed through a spreadsheet or MATLAB has 1 and 0, or the words in any case.
Slot flag(bool& target) {
    return {.expected = "true or false",
            .scalar =
                [&target](const Scalar& value) {
                    const std::string text = lower_case(as_text(value));
                    target = text == "true" || text == "1";
                    if (target || text == "false" || text == "0") return std::string();
                    return fmt::format("found {}, expected true or false", in_quotes(as_text(value)));
                },
            .takes_boolean = true};
}

Slot whole(std::int64_t& target, std::string_view what) {
    return {.expected = what, .scalar = [&target, what](const Scalar& value) {
                if (value.kind == Scalar::Kind::integer) {
                    target = value.integer;
                    return std::string();
                }
                const std::string_view text = trimmed(value.text);
                if (value.kind == Scalar::Kind::string) {
                    if (std::string doubt = separator_complaint(text); !doubt.empty()) return doubt;
                }
                const WholeNumber number(text);
                if (!number.ok()) return number.complaint(text, what);
                target = number.value;
                return std::string();
            }};
}

Slot share(Decimal& target) {
    return {.expected = "a share", .scalar = [&target](const Scalar& value) {
                const std::string text = as_text(value);
                const WrittenTime written(trimmed(text));
                if (!written.ok())
                    return fmt::format("found {}, expected a share above 0 and up to 1, with at most {} decimal places",
                                       in_quotes(text), most_decimals);
                target = written.value;
                return std::string();
            }};
}

Slot or_null(Slot slot) {
    slot.nullable = true;
    return slot;
}

Slot names(std::vector<std::string>& target) { return list(target, "a list of names", name<std::string>); }

Slot unknown_key(const std::string& key, std::initializer_list<std::string> known) {
    return {.fault = fmt::format("unknown key {}, expected one of {}{}", in_quotes(key),
                                 fmt::join(known.begin(), known.end(), ", "), did_you_mean(key, known))};
}

std::string missing_key(const Keys& keys, std::initializer_list<std::string> required) {
    for (const std::string& key : required) {
        if (!keys.contains(key))
            return fmt::format("found no {}, expected {}", in_quotes(key),
                               fmt::join(required.begin(), required.end(), " and "));
    }
    return {};
}

}  // namespace isleplan::json
