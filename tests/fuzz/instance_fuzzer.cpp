// Whatever is accepted, in any layout, must survive JSON, be schedulable, and have its schedule survive CSV.

#include "fuzz/fuzzer.hpp"
#include "isleplan/formats/instance_file.hpp"
#include "isleplan/formats/schedule_csv.hpp"
#include "support/random_schedule.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* bytes, std::size_t size) {
    using namespace isleplan;
    const auto instance =
        test::try_parse(bytes, size, [](const std::string& text) { return parse_instance(text, "input").instance; });
    if (!instance) return 0;
    test::require(parse_instance(decode_text(instance_to_json(*instance), "json"), "json").instance == *instance);
    const std::string csv = schedule_to_csv(*instance, test::random_schedule(*instance, size));
    test::require(broken_rules(*instance, parse_schedule_csv(decode_text(csv, "csv"), "csv")).empty());
    return 0;
}
