// Accepted edges must join two islands that exist, each pair once.

#include <algorithm>
#include <functional>

#include "formats/edge_list.hpp"
#include "fuzz/fuzzer.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* bytes, std::size_t size) {
    using namespace isleplan;
    constexpr int islands = 12;
    const auto edges =
        test::try_parse(bytes, size, [](const std::string& text) { return parse_edge_list(text, "input", islands); });
    if (!edges) return 0;
    test::require(std::ranges::adjacent_find(*edges, std::greater_equal()) == edges->end());
    for (const auto& [from, to] : *edges)
        test::require(from != to && std::min(from, to) >= 0 && std::max(from, to) < islands);
    return 0;
}
