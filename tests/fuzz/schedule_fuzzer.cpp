// Any rows must be safe to judge, and valid ones must stay valid through the product's own CSV.

#include "fuzz/fuzzer.hpp"
#include "isleplan/formats/instance_file.hpp"
#include "isleplan/formats/schedule_csv.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* bytes, std::size_t size) {
    using namespace isleplan;
    static const Instance instance =
        read_instance(ISLEPLAN_INSTANCES "/../tests/fuzz/seeds/instance/shop.json").instance;
    const auto rows =
        test::try_parse(bytes, size, [](const std::string& text) { return parse_schedule_csv(text, "input"); });
    if (!rows || !broken_rules(instance, *rows).empty()) return 0;
    const Schedule schedule = schedule_from_rows(instance, *rows);
    test::require(schedule_from_rows(instance, parse_schedule_csv(schedule_to_csv(instance, schedule), "csv")) ==
                  schedule);
    return 0;
}
