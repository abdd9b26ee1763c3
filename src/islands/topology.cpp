#include "islands/topology.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <numeric>

#include "isleplan/model/errors.hpp"
#include "model/limits.hpp"
#include "model/random.hpp"

namespace isleplan {
namespace {

// A topology may give loops and doubles, as small rings and tori do: custom_topology removes them.
using Edges = std::vector<Edge>;

void join(Edges& edges, int one, int other) {
    edges.push_back({one, other});
    edges.push_back({other, one});
}

Edges isolated(int /*islands*/, std::uint64_t /*seed*/) { return {}; }

Edges complete(int islands, std::uint64_t /*seed*/) {
    const std::int64_t count = std::int64_t{islands} * (islands - 1);
    if (count > limits::topology_edges) {
        throw InputError(fmt::format("topology: joining all pairs of {} islands takes {} edges, and the limit is {}",
                                     islands, count, limits::topology_edges));
    }
    Edges edges;
    for (int island = 0; island < islands; ++island) {
        for (int other = 0; other < island; ++other) join(edges, island, other);
    }
    return edges;
}

Edges ring(int islands, std::uint64_t /*seed*/) {
    Edges edges;
    for (int island = 0; island < islands; ++island) edges.push_back({island, (island + 1) % islands});
    return edges;
}

Edges biring(int islands, std::uint64_t /*seed*/) {
    Edges edges;
    for (int island = 0; island < islands; ++island) join(edges, island, (island + 1) % islands);
    return edges;
}

Edges star(int islands, std::uint64_t /*seed*/) {
    Edges edges;
    for (int island = 1; island < islands; ++island) join(edges, 0, island);
    return edges;
}

Edges torus(int islands, std::uint64_t /*seed*/) {
    int rows = 1;
    for (int divisor = 2; divisor * divisor <= islands; ++divisor) {
        if (islands % divisor == 0) rows = divisor;
    }
    const int columns = islands / rows;
    Edges edges;
    for (int island = 0; island < islands; ++island) {
        join(edges, island, island / columns * columns + (island + 1) % columns);
        join(edges, island, (island + columns) % islands);
    }
    return edges;
}

Edges hypercube(int islands, std::uint64_t /*seed*/) {
    Edges edges;
    for (int island = 0; island < islands; ++island) {
        for (int bit = 1; bit <= island; bit *= 2) {
            if ((island & bit) != 0) join(edges, island, island - bit);
        }
    }
    return edges;
}

std::vector<int> random_tour(int islands, Random& random) {
    std::vector<int> tour(islands);
    std::iota(tour.begin(), tour.end(), 0);
    random.shuffle(tour);
    return tour;
}

/// A tour of all islands keeps the graph strongly connected; each then has a shortcut to a later stop of the tour.
Edges random_graph(int islands, std::uint64_t seed) {
    Random random{seed, static_cast<std::uint64_t>(islands)};
    const std::vector<int> tour = random_tour(islands, random);
    Edges edges;
    for (int stop = 0; stop < islands; ++stop) {
        edges.push_back({tour[stop], tour[(stop + 1) % islands]});
        if (islands > 2) edges.push_back({tour[stop], tour[(stop + random.between(2, islands - 1)) % islands]});
    }
    return edges;
}

/// After Watts and Strogatz. Only the links to second neighbours are rewired, so that the graph stays connected.
Edges small_world(int islands, std::uint64_t seed) {
    constexpr int shortest_shortcut = 3;
    constexpr int rewired_one_in = 5;
    Random random{seed, static_cast<std::uint64_t>(islands)};
    const std::vector<int> tour = random_tour(islands, random);
    Edges edges = biring(islands, seed);
    for (int stop = 0; stop < islands; ++stop) {
        const bool is_rewired = stop % rewired_one_in == 0 && islands >= 2 * shortest_shortcut;
        const int ahead = is_rewired ? random.between(shortest_shortcut, islands - shortest_shortcut) : 2;
        join(edges, tour[stop], (tour[stop] + ahead) % islands);
    }
    return edges;
}

struct Topology {
    std::string_view name;
    Edges (*edges)(int islands, std::uint64_t seed);
};

constexpr std::array topologies{
    Topology{"isolated", isolated},        //
    Topology{"ring", ring},                //
    Topology{"biring", biring},            //
    Topology{"star", star},                //
    Topology{"torus", torus},              //
    Topology{"hypercube", hypercube},      //
    Topology{"random", random_graph},      //
    Topology{"complete", complete},        //
    Topology{"small-world", small_world},  //
    Topology{dynamic_topology, complete},
};

}  // namespace

std::vector<int> ring_of_epoch(int islands, std::uint64_t seed, std::int64_t epoch) {
    Random random{seed, static_cast<std::uint64_t>(islands), static_cast<std::uint64_t>(epoch)};
    const std::vector<int> tour = random_tour(islands, random);
    std::vector<int> receivers(islands);
    for (int stop = 0; stop < islands; ++stop) receivers[tour[stop]] = tour[(stop + 1) % islands];
    return receivers;
}

std::vector<std::string_view> topology_names() {
    std::vector<std::string_view> names(topologies.size());
    std::ranges::transform(topologies, names.begin(), &Topology::name);
    return names;
}

std::vector<Edge> make_topology(std::string_view name, int islands, std::uint64_t seed) {
    for (const Topology& topology : topologies) {
        if (topology.name == name) return custom_topology(topology.edges(islands, seed), islands);
    }
    throw InputError(fmt::format("topology: found '{}', expected one of {}", name, fmt::join(topology_names(), ", ")));
}

std::vector<Edge> custom_topology(std::vector<Edge> edges, int islands) {
    for (const Edge& edge : edges) {
        if (std::min(edge.from, edge.to) < 0 || std::max(edge.from, edge.to) >= islands) {
            throw InputError(fmt::format("topology: found an edge from {} to {}, expected islands from 0 to {}",
                                         edge.from, edge.to, islands - 1));
        }
    }
    std::erase_if(edges, [](const Edge& edge) { return edge.from == edge.to; });
    std::sort(edges.begin(), edges.end());
    edges.erase(std::unique(edges.begin(), edges.end()), edges.end());
    return edges;
}

}  // namespace isleplan
