// The sequential ordering problem, as TSPLIB writes it.

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <vector>

#include "formats/layouts/layouts.hpp"
#include "formats/text/scalars.hpp"
#include "model/limits.hpp"
#include "model/text/number_text.hpp"

namespace isleplan::layouts {
namespace {

const std::vector<std::string> keywords{
    "NAME", "TYPE", "COMMENT", "DIMENSION", "EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT", "EDGE_WEIGHT_SECTION"};

std::int64_t read_dimension(Words& words, std::string_view value) {
    const std::int64_t nodes = WholeNumber(value).value;
    if (nodes >= 1 && nodes <= limits::operations_per_part) return nodes;
    words.fail(fmt::format("found {}, expected a DIMENSION from 1 to the limit of {}", in_quotes(value),
                           limits::operations_per_part));
}

/// Reads the lines "KEYWORD: value" up to EDGE_WEIGHT_SECTION, and returns the dimension.
std::int64_t read_header(Words& words) {
    std::int64_t nodes = 0;
    std::set<std::string> seen;
    while (true) {
        const std::string_view line = words.take_line();
        const std::size_t colon = std::min(line.find(':'), line.size());
        const std::string key = lower_case(trimmed(line.substr(0, colon)));
        const std::string_view value = trimmed(line.substr(std::min(colon + 1, line.size())));
        const auto require = [&](std::string_view wanted) {
            if (lower_case(value) == lower_case(wanted)) return;
            words.fail(fmt::format("found {}, expected {}", in_quotes(line), wanted));
        };
        if (std::ranges::count(keywords, key, lower_case) == 0) {
            words.fail(fmt::format("found {}, expected a keyword of TSPLIB{}", in_quotes(line.substr(0, colon)),
                                   did_you_mean(key, keywords)));
        }
        if (key != "comment" && !seen.insert(key).second) words.fail("duplicate keyword in " + in_quotes(line));
        if (key == "type") require("SOP");
        if (key == "edge_weight_type") require("EXPLICIT");
        if (key == "edge_weight_format") require("FULL_MATRIX");
        if (key == "dimension") nodes = read_dimension(words, value);
        if (key != "edge_weight_section") continue;
        if (!value.empty()) words.fail(fmt::format("found {}, expected the matrix in the next line", in_quotes(value)));
        if (nodes == 0 || !seen.contains("type")) words.fail("expected a TYPE and a DIMENSION before the matrix");
        return nodes;
    }
}

}  // namespace

std::string read_sop(Words& words, InstanceSpec& spec) {
    const std::int64_t nodes = read_header(words);
    // The first entry of the matrix is on its diagonal and so 0, which tells it from the repeated dimension.
    if (WholeNumber(words.peek()).value != 0) words.count("the dimension again", nodes, nodes);
    if (const std::int64_t left = words.count_left(); left < nodes * nodes) {
        words.fail(
            fmt::format("found {}, expected a matrix of {} numbers: the file is truncated, or its "
                        "header promises too much",
                        counted(left, "more word"), nodes * nodes));
    }
    spec.plants = {{.name = "shop", .machines = {"M1"}}};
    PartSpec& tour = spec.parts.emplace_back(PartSpec{.name = "tour"});
    std::vector<std::vector<Time>>& costs = spec.setup.times.rows.emplace(nodes, std::vector<Time>(nodes));
    for (std::int64_t from = 0; from < nodes; ++from) {
        words.enter(fmt::format("row {} of {}", from + 1, nodes));
        OperationSpec node{.name = std::to_string(from + 1), .times = {{"M1", 0}}};
        for (std::int64_t to = 0; to < nodes; ++to) {
            if (WholeNumber(words.peek()).value == -1) {
                words.take({});
                node.after.push_back(std::to_string(to + 1));
            } else {
                costs[from][to] = words.time();
            }
        }
        tour.operations.push_back(std::move(node));
    }
    if (lower_case(words.peek()) == "eof") words.take({});
    words.end_text();
    return "sequential ordering problem";
}

}  // namespace isleplan::layouts
