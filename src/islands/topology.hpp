#pragma once

#include <compare>
#include <cstdint>
#include <string_view>
#include <vector>

namespace isleplan {

/// Migrants travel from one island to another.
struct Edge {
    int from = 0;
    int to = 0;

    // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 misreads the defaulted operator.
    auto operator<=>(const Edge&) const = default;
};

/// Its edges are those of `complete`, but in each epoch only those of a new ring carry migrants.
inline constexpr std::string_view dynamic_topology = "dynamic";

/// For each island, the one that it sends to in this epoch of the dynamic topology.
[[nodiscard]] std::vector<int> ring_of_epoch(int islands, std::uint64_t seed, std::int64_t epoch);

/// The names that make_topology knows.
[[nodiscard]] std::vector<std::string_view> topology_names();

/// The edges of a built-in topology: sorted, with no loops or doubles. Throws InputError for an unknown name, and for
/// too many edges before allocating them.
[[nodiscard]] std::vector<Edge> make_topology(std::string_view name, int islands, std::uint64_t seed);

/// A user's own edges in the same form. Throws InputError if one names an island that does not exist.
[[nodiscard]] std::vector<Edge> custom_topology(std::vector<Edge> edges, int islands);

}  // namespace isleplan
