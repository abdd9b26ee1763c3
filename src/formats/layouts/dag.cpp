// Operations under any precedences, after Birgin, Feofiloff, Fernandes, de Melo, Oshiro and Ronconi. Operations that no
// arc orders may run side by side, which those of one part may not. So a part is a chain that has no fork or join.

#include <fmt/format.h>

#include <algorithm>
#include <utility>
#include <vector>

#include "formats/layouts/layouts.hpp"
#include "formats/layouts/shop.hpp"
#include "model/limits.hpp"
#include "model/text/number_text.hpp"

namespace isleplan::layouts {
namespace {

using Arcs = std::vector<std::pair<OperationId, OperationId>>;
using Chain = std::vector<OperationId>;

/// Returns each arc once. A third number in an arc's line is its job, which the arcs themselves show.
Arcs read_arcs(Words& words, std::int64_t count, std::int64_t operations) {
    const auto operation = [&] { return static_cast<OperationId>(words.count("an operation", 0, operations - 1)); };
    Arcs arcs;
    while (std::ssize(arcs) < count) {
        words.enter(fmt::format("arc {} of {}", arcs.size() + 1, count));
        const OperationId from = operation();
        if (words.at_line_end()) words.fail("found one number, expected the two operations of an arc in one line");
        arcs.emplace_back(from, operation());
        if (!words.at_line_end()) words.count("the arc's job", 0, operations);
        words.end_line();
    }
    std::ranges::sort(arcs);
    arcs.erase(std::unique(arcs.begin(), arcs.end()), arcs.end());
    return arcs;
}

/// For each operation its only successor if that has no other predecessor, or else `none`.
std::vector<OperationId> chain_links(const Arcs& arcs, std::size_t operations) {
    std::vector<int> successors(operations);
    std::vector<int> predecessors(operations);
    for (const auto& [from, to] : arcs) {
        ++successors[from];
        ++predecessors[to];
    }
    std::vector<OperationId> next(operations, none);
    for (const auto& [from, to] : arcs) {
        if (successors[from] == 1 && predecessors[to] == 1) next[from] = to;
    }
    return next;
}

/// A chain that is too long for a part is cut. So is a ring, which leaves validation a part that needs itself.
std::vector<Chain> find_chains(const std::vector<OperationId>& next) {
    std::vector<bool> follows(next.size());
    for (const OperationId id : next) {
        if (id != none) follows[id] = true;
    }
    std::vector<Chain> chains;
    std::vector<bool> taken(next.size());
    for (const bool in_rings : {false, true}) {
        for (OperationId first = 0; first < std::ssize(next); ++first) {
            if (follows[first] != in_rings) continue;
            for (OperationId id = first; id != none && !taken[id]; id = next[id]) {
                if (id == first || std::ssize(chains.back()) == limits::operations_per_part) chains.emplace_back();
                chains.back().push_back(id);
                taken[id] = true;
            }
        }
    }
    return chains;
}

/// `singles` has a part for each operation.
std::vector<PartSpec> chains_as_parts(std::vector<PartSpec> singles, const Arcs& arcs) {
    std::vector<PartSpec> parts;
    std::vector<std::size_t> part_of(singles.size());
    const std::vector<Chain> chains = find_chains(chain_links(arcs, singles.size()));
    for (const Chain& chain : chains) {
        PartSpec part{.name = fmt::format("C{}", chain.front()), .in_order = true};
        for (const OperationId id : chain) {
            part_of[id] = parts.size();
            part.operations.push_back(std::move(singles[id].operations.front()));
            part.operations.back().name = fmt::format("O{}", id);
        }
        parts.push_back(std::move(part));
    }
    for (const auto& [from, to] : arcs) {
        if (chains[part_of[to]].front() == to)
            parts[part_of[to]].operations.front().needs.push_back(parts[part_of[from]].name);
    }
    return parts;
}

}  // namespace

std::string read_dag(Words& words, InstanceSpec& spec) {
    words.enter("the header");
    const auto in_line = [&]() -> Words& {
        if (words.at_line_end()) words.fail("expected the counts of operations, arcs and machines in one line");
        return words;
    };
    const std::int64_t operations = words.count("a count of operations", 1, limits::operations);
    const std::int64_t arc_count = in_line().count("a count of arcs", 0, limits::alternatives);
    Shop shop(words, operations, in_line().count("a count of machines", 1, limits::machines));
    words.end_line();
    const Arcs arcs = read_arcs(words, arc_count, operations);
    while (shop.operations() < operations) {
        words.enter(fmt::format("operation {} of 0 to {}", shop.operations(), operations - 1));
        shop.begin_job();
        shop.read_flexible_operation();
        words.end_line();
    }
    const std::string numbering = shop.finish(spec, 0, Shop::Order::listed);
    spec.parts = chains_as_parts(std::move(spec.parts), arcs);
    return fmt::format("operations and arcs as {}, {}", counted(std::ssize(spec.parts), "chain"), numbering);
}

}  // namespace isleplan::layouts
