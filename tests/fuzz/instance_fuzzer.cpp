// Whatever is accepted, in any layout, must survive JSON, be schedulable, and have its schedule survive CSV.

#include "fuzz/fuzzer.hpp"
#include "isleplan/formats/instance_file.hpp"
#include "isleplan/formats/schedule_csv.hpp"
#include "support/random_schedule.hpp"

namespace isleplan {
namespace {

void read_and_schedule(const std::uint8_t* bytes, std::size_t size, std::string_view format) {
    const auto parse = [&](const std::string& text) { return parse_instances(text, "input", format); };
    const auto all = test::try_parse(bytes, size, parse, "cp949");
    if (!all) return;
    for (const LoadedInstance& loaded : *all) {
        const Instance& instance = loaded.instance;
        test::require(parse_instance(decode_text(instance_to_json(instance), "json"), "json").instance == instance);
        const std::string csv = schedule_to_csv(instance, test::random_schedule(instance, size));
        test::require(broken_rules(instance, parse_schedule_csv(decode_text(csv, "csv"), "csv")).empty());
    }
}

}  // namespace
}  // namespace isleplan

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* bytes, std::size_t size) {
    static const std::vector<std::string> formats = isleplan::format_names();
    isleplan::read_and_schedule(bytes, size, {});
    // With --format, a reader also meets text that recognition would keep from it.
    isleplan::read_and_schedule(bytes, size, formats[size % formats.size()]);
    return 0;
}
