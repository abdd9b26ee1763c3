#pragma once

#include <fmt/format.h>

#include <string>
#include <string_view>
#include <unordered_map>

#include "isleplan/model/instance.hpp"
#include "model/text/faults.hpp"

namespace isleplan {

/// Names operations in messages, with their part where the name alone would not tell them apart.
class OperationLabels {
public:
    explicit OperationLabels(const Instance& instance) : instance_(instance) {}

    [[nodiscard]] std::string operator()(OperationId id) const {
        const std::string& name = instance_.operations[id].name;
        if (only_one_named(name) != none) return in_quotes(name);
        return fmt::format("{} of part {}", in_quotes(name), in_quotes(instance_.part_of(id).name));
    }

    /// Returns `none` if no operation has the name, or several do.
    [[nodiscard]] OperationId only_one_named(std::string_view name) const {
        if (by_name_.empty()) index();
        const auto found = by_name_.find(name);
        return found == by_name_.end() ? none : found->second;
    }

private:
    /// A valid schedule never needs the index.
    void index() const {
        for (OperationId id = 0; id < instance_.operation_count(); ++id) {
            const auto [entry, is_new] = by_name_.emplace(instance_.operations[id].name, id);
            if (!is_new) entry->second = none;
        }
    }

    const Instance& instance_;
    mutable std::unordered_map<std::string_view, OperationId> by_name_;
};

}  // namespace isleplan
