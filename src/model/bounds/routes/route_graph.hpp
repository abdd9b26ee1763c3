#pragma once

#include <span>
#include <vector>

#include "model/bounds/relaxation.hpp"

namespace isleplan::bounds {

/// What a node waits for: a load that leaves `from` once `sent` of that node's length is done, is on its way for
/// `travel`, and must be there by the time that `used` of its own length is done.
struct Arc {
    int from = none;
    Time sent = 0;
    Time travel = 0;
    Time used = 0;
};

/// The arcs [first, end), of which one must hold.
struct Input {
    int first = 0;
    int end = 0;
    bool is_shared = false;  ///< Whether it brings a component that does not belong to this operation.
};

/// A mode at one step of a route, or a part's finish. All of its inputs [first, end) must hold.
struct Node {
    int mode = none;  ///< A finish has none.
    PartId part = none;
    int first = 0;
    int end = 0;
};

/// How each part can pass through a shop that it has to itself. A part with few enough routes has all of them, on all
/// machines. The finish of any other waits for each operation that every plan has, by that one's least tail.
class RouteGraph {
public:
    explicit RouteGraph(const Relaxation& shop);

    /// Each stands behind all that it waits for, and those of a part are together, with its finish last.
    [[nodiscard]] std::span<const Node> nodes() const { return nodes_; }
    [[nodiscard]] std::span<const Input> inputs(const Node& node) const {
        return std::span(inputs_).subspan(node.first, node.end - node.first);
    }
    [[nodiscard]] std::span<const Arc> arcs(const Input& input) const {
        return std::span(arcs_).subspan(input.first, input.end - input.first);
    }
    [[nodiscard]] std::int64_t arc_count() const { return std::ssize(arcs_); }
    [[nodiscard]] int finish_of(PartId part) const { return finish_[part]; }
    /// A component belongs to the first operation that needs it in every plan. It is `none` if there is no such one.
    [[nodiscard]] OperationId owner_of(PartId part) const { return owner_[part]; }

private:
    /// The nodes [first, end).
    struct NodeRange {
        int first = 0;
        int end = 0;
    };

    void add_routes(PartId part, std::int64_t most_arcs);
    void add_without_routes(PartId part);
    NodeRange add_operation(OperationId operation, std::span<const NodeRange> before);
    void add_components(const Mode& mode);
    void add_finish_arcs(NodeRange last, Time tail);
    void close_input(bool is_shared = false);
    void close_node(int mode, PartId part);

    const Relaxation& shop_;
    std::vector<Node> nodes_;
    std::vector<Input> inputs_;
    std::vector<Arc> arcs_;
    std::vector<int> finish_;
    std::vector<OperationId> owner_;
};

/// Whether a graph of the shop would be small enough to be worth its time.
[[nodiscard]] bool suits_route_graph(const Relaxation& shop);

}  // namespace isleplan::bounds
