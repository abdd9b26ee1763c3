// A table that is accepted, under any options of reading, must survive JSON and a workbook.

#include "formats/instance_reading.hpp"
#include "fuzz/fuzzer.hpp"
#include "fuzz/readings.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* bytes, std::size_t size) {
    using namespace isleplan;
    Reading reading = test::reading_for(size);
    reading.format = "routing";
    const auto loaded = test::try_parse(
        bytes, size, [&](const std::string& text) { return parse_instance_as(text, "input", reading); });
    if (loaded) test::require_round_trips(loaded->instance);
    return 0;
}
