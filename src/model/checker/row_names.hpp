#pragma once

#include <optional>
#include <span>
#include <vector>

#include "isleplan/model/checker.hpp"
#include "model/text/name_index.hpp"

namespace isleplan {

/// Finds what the rows of a schedule file name. Each answer is `none` for a name that the instance lacks.
class RowNames {
public:
    /// `instance` must outlive it.
    explicit RowNames(const Instance& instance) : instance_(instance) {}

    [[nodiscard]] PartId part(const ScheduleRow& row) const { return parts_.find(row.part); }
    [[nodiscard]] MachineId machine(const ScheduleRow& row) const { return machines_.find(row.machine); }
    [[nodiscard]] WorkerId worker(const ScheduleRow& row) const {
        return row.worker.empty() ? none : workers_.find(row.worker);
    }
    /// A shop without workers ignores those of the rows.
    [[nodiscard]] bool lacks_worker(const ScheduleRow& row) const {
        return !row.worker.empty() && !instance_.workers.empty() && worker(row) == none;
    }

    [[nodiscard]] OperationId operation(const ScheduleRow& row) {
        const PartId id = part(row);
        if (id == none) return none;
        const Part& own = instance_.parts[id];
        std::optional<NameIndex>& index = operations_[id];
        if (!index) index.emplace(std::span(instance_.operations).subspan(own.first_operation, own.operation_count));
        const int local = index->find(row.operation);
        return local == none ? none : own.first_operation + local;
    }

private:
    const Instance& instance_;
    NameIndex parts_{instance_.parts};
    NameIndex machines_{instance_.machines};
    NameIndex workers_{instance_.workers};
    std::vector<std::optional<NameIndex>> operations_{instance_.parts.size()};  ///< Indexed by part.
};

}  // namespace isleplan
