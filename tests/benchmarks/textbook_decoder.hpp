#pragma once

#include <span>
#include <vector>

#include "search/island.hpp"

namespace isleplan::test {

/// The baseline: the `path` decoder as a careful programmer would first write it. It scans the ready set for the
/// highest priority and loops over that operation's machines, on flat tables and buffers that it reuses.
class TextbookDecoder {
public:
    explicit TextbookDecoder(const Instance& instance);

    [[nodiscard]] Time makespan(std::span<const Priority> priority);

private:
    struct PartState {
        MachineId machine = none;
        Time unit_time = 0;
        Time start = 0;
    };

    struct MachineState {
        Time free = 0;
        FamilyId family = none;
    };

    [[nodiscard]] OperationId take_highest(std::span<const Priority> priority);
    [[nodiscard]] Time start_on(const Operation& operation, Alternative alternative) const;

    const Instance& instance_;
    std::vector<std::vector<OperationId>> successors_;
    std::vector<int> predecessor_count_;
    std::vector<OperationId> first_ready_;
    std::vector<Time> transport_;  ///< [from][to], over machines.
    std::vector<PlantId> plant_;
    std::vector<const Table*> setups_;
    std::vector<std::int64_t> ahead_of_last_load_;

    std::vector<int> waiting_;
    std::vector<OperationId> ready_;
    std::vector<PartState> parts_;
    std::vector<MachineState> machines_;
};

}  // namespace isleplan::test
