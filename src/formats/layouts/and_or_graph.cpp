#include "formats/layouts/and_or_graph.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <utility>

#include "model/limits.hpp"

namespace isleplan::layouts {
namespace {

class AndOrGraph {
public:
    AndOrGraph(std::vector<AndOrNode> nodes, Faults& faults) : nodes_(std::move(nodes)), faults_(faults) {
        for (int node = 0; node < std::ssize(nodes_); ++node) {
            successors_[node] = nodes_[node].next;
            for (const auto& fork : nodes_[node].forks) {
                successors_[node].insert(successors_[node].end(), fork.begin(), fork.end());
            }
            for (const int next : successors_[node]) predecessors_[next].push_back(node);
        }
    }

    std::vector<PartSpec> parts() && {
        std::vector<PartSpec> parts;
        for (const std::vector<int>& job : jobs()) {
            PartSpec& part = parts.emplace_back(PartSpec{.name = fmt::format("J{}", parts.size() + 1)});
            for (const int node : job) {
                if (is_operation(node)) part.operations.push_back(operation(node));
                for (const auto& fork : nodes_[node].forks) add_choice(node, fork, part);
            }
        }
        return parts;
    }

private:
    using Arcs = std::vector<std::vector<int>>;

    [[nodiscard]] bool is_operation(int node) const { return !nodes_[node].times.empty(); }

    [[noreturn]] void fail(int node, std::string_view message) { faults_.fail(fmt::format("node {}", node), message); }

    /// The nodes that `arcs` lead to from `start`, and `start`, in rising order. It goes on only from those that
    /// `pass`.
    std::vector<int> reach(int start, const Arcs& arcs, auto pass) {
        std::vector<int> found{start};
        visit_[start] = ++visits_;
        for (std::size_t at = 0; at < found.size(); ++at) {
            if (at > 0 && !pass(found[at])) continue;
            for (const int next : arcs[found[at]]) {
                if (next == start) fail(start, "the arcs form a cycle through it");
                if (std::exchange(visit_[next], visits_) != visits_) found.push_back(next);
            }
        }
        std::ranges::sort(found);
        return found;
    }

    std::vector<int> from(int start) {
        return reach(start, successors_, [](int /*node*/) { return true; });
    }

    std::vector<std::vector<int>> jobs() {
        std::vector<std::vector<int>> jobs;
        std::vector<bool> taken(nodes_.size(), false);
        for (int start = 0; start < std::ssize(nodes_); ++start) {
            if (!nodes_[start].is_start) continue;
            for (const int node : jobs.emplace_back(from(start))) {
                if (taken[node]) fail(node, "two start nodes lead to it, expected it in one job");
                taken[node] = true;
            }
            faults_.require_at_most(fmt::format("node {}", start), std::ssize(jobs.back()), limits::operations_per_part,
                                    "nodes in its job");
        }
        if (const auto stray = std::find(taken.begin(), taken.end(), false); stray != taken.end()) {
            fail(static_cast<int>(stray - taken.begin()), "no start node leads to it");
        }
        return jobs;
    }

    /// A few arcs can stand for very many names, so these are counted before they are stored.
    std::vector<std::string> operation_names(const std::vector<int>& nodes) {
        names_ += std::ssize(nodes);
        faults_.require_at_most("", names_, limits::alternatives, "or more nodes in branches and precedences");
        std::vector<std::string> names;
        for (const int node : nodes) {
            if (is_operation(node)) names.push_back(fmt::format("O{}", node));
        }
        return names;
    }

    OperationSpec operation(int node) {
        std::vector<int> earlier = reach(node, predecessors_, [&](int other) { return !is_operation(other); });
        std::erase(earlier, node);
        return {.name = fmt::format("O{}", node), .times = nodes_[node].times, .after = operation_names(earlier)};
    }

    /// A branch is what its first node leads to, less what all branches lead to.
    void add_choice(int node, const std::vector<int>& fork, PartSpec& part) {
        std::vector<int> common = from(fork.front());
        for (const int first : fork) {
            from(first);
            std::erase_if(common, [&](int other) { return visit_[other] != visits_; });
        }
        ChoiceSpec choice{.name = fmt::format("after node {}", node)};
        if (nodes_[node].forks.size() > 1) choice.name += fmt::format(", to {}", fmt::join(fork, " or "));
        std::vector<int> inside;
        for (const int first : fork) {
            std::vector<int> branch = from(first);
            std::erase_if(branch, [&](int other) { return std::ranges::binary_search(common, other); });
            choice.branches.push_back(operation_names(branch));
            inside.insert(inside.end(), branch.begin(), branch.end());
        }
        check_entries(node, fork, std::move(inside));
        const auto has_operations = [](const auto& branch) { return !branch.empty(); };
        if (std::ranges::any_of(choice.branches, has_operations)) part.choices.push_back(std::move(choice));
    }

    /// A node that something else leads to would be done whichever branch is picked.
    void check_entries(int node, const std::vector<int>& fork, std::vector<int> inside) {
        std::ranges::sort(inside);
        inside.erase(std::unique(inside.begin(), inside.end()), inside.end());
        for (const int member : inside) {
            const auto is_outside = [&](int other) { return !std::ranges::binary_search(inside, other); };
            if (std::ranges::count_if(predecessors_[member], is_outside) == std::ranges::count(fork, member)) continue;
            fail(member, fmt::format("it is in a branch of the choice after node {}, but an arc from outside that "
                                     "choice leads to it too",
                                     node));
        }
    }

    std::vector<AndOrNode> nodes_;
    Faults& faults_;
    Arcs successors_ = Arcs(nodes_.size());
    Arcs predecessors_ = Arcs(nodes_.size());
    std::vector<std::int64_t> visit_ = std::vector<std::int64_t>(nodes_.size());  ///< The last search to reach a node.
    std::int64_t visits_ = 0;
    std::int64_t names_ = 0;
};

}  // namespace

std::vector<PartSpec> parts_of_graph(std::vector<AndOrNode> nodes, Faults& faults) {
    return AndOrGraph(std::move(nodes), faults).parts();
}

}  // namespace isleplan::layouts
