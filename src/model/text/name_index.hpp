#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "isleplan/model/instance.hpp"
#include "model/text/number_text.hpp"

namespace isleplan {

/// Finds the parts, operations or machines that a schedule file names. Spreadsheets respell names that look like
/// numbers (21 as 21.0, 007 as 7), so a number that is no name stands for the one name of equal value, if there is one.
class NameIndex {
public:
    /// `things` must outlive the index.
    template <typename Things>
    explicit NameIndex(const Things& things) {
        for (int id = 0; id < std::ssize(things); ++id) {
            by_name_.emplace(things[id].name, id);
            const std::optional<double> number = as_number(things[id].name);
            if (number && !by_number_.emplace(*number, id).second) by_number_[*number] = none;
        }
    }

    /// The thing's place, or `none`.
    [[nodiscard]] int find(const std::string& name) const {
        if (const auto exact = by_name_.find(name); exact != by_name_.end()) return exact->second;
        const std::optional<double> number = as_number(name);
        const auto equal = number ? by_number_.find(*number) : by_number_.end();
        return equal == by_number_.end() ? none : equal->second;
    }

private:
    /// Only numbers of up to 15 digits count: beyond that, different ones round to the same double.
    static std::optional<double> as_number(std::string text) {
        std::ranges::replace(text, ',', '.');
        const std::optional<double> number = parse_number<double>(text);
        return number && std::abs(*number) < 1e15 ? number : std::nullopt;
    }

    std::unordered_map<std::string_view, int> by_name_;
    std::unordered_map<double, int> by_number_;
};

}  // namespace isleplan
