#include "formats/edge_list.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <tuple>

#include "formats/text/scalars.hpp"
#include "formats/text/words.hpp"
#include "model/limits.hpp"

namespace isleplan {
namespace {

struct ListedEdge {
    int from = 0;
    int to = 0;
    std::int64_t line = 0;
};

std::int64_t count_lines(Words words) {
    std::int64_t lines = 0;
    for (; !words.at_end(); words.take_line()) ++lines;
    return lines;
}

/// The edge on the next line. If it has none, a fault says why.
std::optional<ListedEdge> read_edge(Words& words, int islands) {
    const std::string_view line = words.take_line();
    Words ends(line, {});
    if (ends.count_left() != 2) {
        words.add_fault(fmt::format("found {}, expected two islands: from to", in_quotes(line)));
        return {};
    }
    const auto island = [&] {
        const std::string_view word = ends.take({});
        const WholeNumber number(word);
        if (number.ok() && number.value >= 0 && number.value < islands) return static_cast<int>(number.value);
        words.add_fault(fmt::format("found {}, expected an island from 0 to {}", in_quotes(word), islands - 1));
        return -1;
    };
    const ListedEdge edge{island(), island(), words.line()};
    if (edge.from < 0 || edge.to < 0) return {};
    if (edge.from == edge.to) words.add_fault(fmt::format("found a loop at island {}, expected two islands", edge.to));
    return edge;
}

}  // namespace

std::vector<std::pair<int, int>> parse_edge_list(std::string_view text, const std::string& source, int islands) {
    Words words(text, source);
    Faults& faults = words.faults();
    if (words.at_end()) faults.fail("", "the file is empty, expected a line `from to` for each edge");
    faults.require_at_most("", count_lines(words), limits::topology_edges, "edges");

    std::vector<ListedEdge> listed;
    while (!words.at_end()) {
        if (const auto edge = read_edge(words, islands)) listed.push_back(*edge);
    }
    std::ranges::sort(listed, {}, [](const ListedEdge& edge) { return std::tuple(edge.from, edge.to, edge.line); });
    std::vector<std::pair<int, int>> edges;
    for (const auto& [from, to, line] : listed) {
        if (!edges.empty() && edges.back() == std::pair(from, to)) {
            faults.add(line, fmt::format("duplicate edge {} {}, expected it once", from, to));
        }
        edges.emplace_back(from, to);
    }
    faults.throw_if_any();
    return edges;
}

}  // namespace isleplan
