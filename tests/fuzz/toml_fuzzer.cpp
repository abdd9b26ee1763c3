// Any text must give a table or an InputError.

#include "formats/toml.hpp"
#include "fuzz/fuzzer.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* bytes, std::size_t size) {
    using namespace isleplan;
    const auto root = test::try_parse(bytes, size, [](const std::string& text) { return parse_toml(text, "input"); });
    test::require(!root || root->kind == TomlValue::Kind::table);
    return 0;
}
