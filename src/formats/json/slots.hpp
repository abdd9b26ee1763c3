#pragma once

#include <initializer_list>
#include <string>
#include <vector>

#include "formats/json/walker.hpp"
#include "isleplan/model/builder.hpp"

/// Slots for the plain values of an instance file. Times are packed as formats/text/times.hpp says.
namespace isleplan::json {

[[nodiscard]] std::string as_text(const Scalar& value);

/// Returns what is wrong with `value`, and then leaves `target` as it is.
[[nodiscard]] std::string assign_time(Time& target, const Scalar& value);

[[nodiscard]] Slot time(Time& target);
[[nodiscard]] Slot flag(bool& target);
[[nodiscard]] Slot share(Decimal& target);
/// `what` is such as "a weight".
[[nodiscard]] Slot whole(std::int64_t& target, std::string_view what);
[[nodiscard]] Slot names(std::vector<std::string>& target);
[[nodiscard]] Slot or_null(Slot slot);
[[nodiscard]] Slot unknown_key(const std::string& key, std::initializer_list<std::string> known);
/// What is wrong if one of the `required` keys is not among `keys`.
[[nodiscard]] std::string missing_key(const Keys& keys, std::initializer_list<std::string> required);

template <typename Text>
Slot name(Text& target) {
    return {.expected = "a name", .scalar = [&target](const Scalar& value) {
                target = as_text(value);
                return std::string();
            }};
}

/// `item` makes the slot of an item. It is also given `context`, which must outlive the walk.
template <typename Item>
Slot list(std::vector<Item>& target, std::string_view expected, auto item, const auto&... context) {
    return {.expected = expected,
            .item = [&target, item, &context...] { return item(target.emplace_back(), context...); },
            .lone_item = true};
}

template <typename Value>
Slot by_machine(ByMachine<Value>& target, auto value, const auto&... context) {
    return {.expected = "an object with a key for each machine",
            .member = [&target, value, &context...](const std::string& machine) {
                return value(target.emplace_back(machine, Value{}).second, context...);
            }};
}

}  // namespace isleplan::json
