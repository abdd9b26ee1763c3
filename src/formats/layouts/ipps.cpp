// Jobs with alternative process plans, as graphs: "jobs machines nodes", and the sections out, in and info.

#include <fmt/format.h>

#include <algorithm>
#include <utility>
#include <vector>

#include "formats/layouts/and_or_graph.hpp"
#include "formats/layouts/layouts.hpp"
#include "formats/layouts/shop.hpp"
#include "formats/text/scalars.hpp"
#include "model/limits.hpp"
#include "model/text/number_text.hpp"

namespace isleplan::layouts {
namespace {

class IppsReader {
public:
    explicit IppsReader(Words& words) : words_(words) {}

    void read(InstanceSpec& spec) {
        read_sizes();
        enter("out");
        while (is_number(words_.peek())) read_arcs();
        // Where branches join follows from the arcs.
        if (lower_case(words_.peek()) == "in") enter("in");
        while (is_number(words_.peek())) words_.take_line();
        enter("info");
        std::vector<bool> described(nodes_.size(), false);
        for (std::size_t left = nodes_.size(); left > 0; --left) read_info(described);
        words_.end_text();
        words_.faults().throw_if_any();
        if (const auto starts = std::ranges::count_if(nodes_, &AndOrNode::is_start); starts != jobs_) {
            words_.fail(fmt::format("found {}, expected one for each of {}", counted(starts, "start node"),
                                    counted(jobs_, "job")));
        }
        spec.plants = {plant_};
        spec.parts = parts_of_graph(std::move(nodes_), words_.faults());
    }

private:
    void read_sizes() {
        const Shop shop(words_);
        jobs_ = shop.jobs();
        plant_ = numbered_plant(shop.machines(), 1);
        const std::int64_t nodes = words_.count("a count of nodes", 1, limits::operations);
        words_.end_line();
        if (const std::int64_t left = words_.lines_left(); left < nodes) {
            words_.fail(
                fmt::format("found {}, expected one for each of {}: the file is truncated, or its header "
                            "promises too much",
                            counted(left, "more line"), counted(nodes, "node")));
        }
        nodes_.resize(nodes);
    }

    void enter(std::string_view section) {
        const std::string what = fmt::format(R"(the section "{}")", section);
        const std::string_view word = words_.take(what);
        if (lower_case(word) != section) words_.fail(fmt::format("found {}, expected {}", in_quotes(word), what));
        words_.end_line();
        words_.enter(fmt::format("under {}", section));
    }

    int node_named(std::string_view text) {
        const WholeNumber number(trimmed(text));
        if (number.ok() && number.value >= 0 && number.value < std::ssize(nodes_))
            return static_cast<int>(number.value);
        words_.fail(fmt::format("found {}, expected a node from 0 to {}", in_quotes(text), nodes_.size() - 1));
    }

    /// Reads a line such as "4 5 (6,9)".
    void read_arcs() {
        AndOrNode& node = nodes_[node_named(words_.take({}))];
        while (!words_.at_line_end()) {
            count_one_more(arcs_, "arcs");
            if (words_.peek().starts_with('(')) {
                node.forks.push_back(read_fork());
            } else {
                node.next.push_back(node_named(words_.take({})));
            }
        }
    }

    std::vector<int> read_fork() {
        std::string text(words_.take({}));
        while (!text.ends_with(')') && !words_.at_line_end()) (text += ' ') += words_.take({});
        if (!text.ends_with(')')) words_.fail(fmt::format("found {}, expected a closing bracket", in_quotes(text)));
        std::vector<int> fork;
        for (std::size_t at = 1; at < text.size();) {
            const std::size_t stop = std::min(text.find(',', at), text.size() - 1);
            fork.push_back(node_named(std::string_view(text).substr(at, stop - at)));
            words_.faults().require_at_most("", ++branches_, limits::branches, "branches or more");
            at = stop + 1;
        }
        return fork;
    }

    void read_info(std::vector<bool>& described) {
        const int id = node_named(words_.take("a line for each node"));
        if (described[id]) words_.fail(fmt::format("duplicate node {}", id));
        described[id] = true;
        const std::string kind = lower_case(words_.peek());
        if (kind == "start" || kind == "end" || kind == "supernode") {
            words_.take({});
            nodes_[id].is_start = kind == "start";
        } else {
            read_times(nodes_[id].times);
        }
        words_.end_line();
    }

    void read_times(ByMachine<Time>& times) {
        const std::int64_t machines = std::ssize(plant_.machines);
        for (auto left = words_.count("start, end, supernode or a count of machines", 1, machines); left > 0; --left) {
            count_one_more(alternatives_, "alternatives");
            const std::int64_t machine = words_.value("a machine", 1, machines);
            times.emplace_back(plant_.machines[machine - 1], words_.time());
        }
    }

    void count_one_more(std::int64_t& count, std::string_view things) {
        if (++count <= limits::alternatives) return;
        words_.fail(fmt::format("found more than {} {}, which is the limit", limits::alternatives, things));
    }

    Words& words_;
    std::int64_t jobs_ = 0;
    PlantSpec plant_;
    std::vector<AndOrNode> nodes_;
    std::int64_t arcs_ = 0;
    std::int64_t branches_ = 0;
    std::int64_t alternatives_ = 0;
};

}  // namespace

std::string read_ipps(Words& words, InstanceSpec& spec) {
    IppsReader(words).read(spec);
    return "jobs with alternative process plans, machines from 1";
}

}  // namespace isleplan::layouts
