#pragma once

#include "formats/factory/workbook.hpp"
#include "formats/reading.hpp"
#include "fuzz/fuzzer.hpp"

namespace isleplan::test {

/// Options that vary with an input's size.
inline Reading reading_for(std::size_t size) {
    constexpr std::int64_t a_monday = 1'799'020'800;
    Reading reading{.literal = size % 11 == 0};
    if (size % 2 == 0) reading.start = a_monday;
    if (size % 3 != 0) reading.time_unit = static_cast<TimeUnit>(size / 2 % 4);
    if (size % 8 == 0) reading.shifts = "Mon-Fri 06:00-14:20";
    if (size % 7 == 0) reading.date_order = static_cast<DateOrder>(size % 3);
    return reading;
}

/// JSON must give the same instance, and its workbook one with the same operations.
inline void require_round_trips(const Instance& instance) {
    require(parse_instance(decode_text(instance_to_json(instance), "json"), "json").instance == instance);
    const Instance again = parse_instance(tables::instance_to_workbook(instance), "workbook").instance;
    require(again.parts == instance.parts && again.operation_count() == instance.operation_count());
    for (OperationId id = 0; id < instance.operation_count(); ++id) {
        Operation operation = again.operations[id];
        operation.family = instance.operations[id].family;
        require(operation == instance.operations[id]);
    }
}

}  // namespace isleplan::test
