#include "storage/state_layout.hpp"

#include "islands/state/totals.hpp"
#include "model/text/faults.hpp"
#include "storage/columns.hpp"
#include "storage/individuals.hpp"

namespace isleplan {
namespace {

using hdf5::Group;

void measurement_columns(auto column) {
    column.times("best", &Sample::best);
    column.times("mean", &Sample::mean);
    column("diversity", &Sample::diversity);
    column("evaluations", &Sample::evaluations);
    column("seconds", &Sample::seconds);
}

void sample_columns(auto column) {
    column("generation", &Sample::generation);
    column("island", &Sample::island);
    measurement_columns(column);
}

void totals_columns(auto column) {
    column("generation", &GenerationTotals::generation);
    column("island", &GenerationTotals::island);
    column.scores(&GenerationTotals::score);
    column("evaluations", &GenerationTotals::evaluations);
    column("seconds", &GenerationTotals::seconds);
}

/// A file of the first release lacks `led_to_best`. The count then starts from the part of it that `improved` holds.
void link_columns(auto column, bool has_led_to_best = true) {
    column("sent", &Link::sent);
    column("accepted", &Link::accepted);
    column("improved", &Link::improved);
    column(has_led_to_best ? "led_to_best" : "improved", &Link::led_to_best);
}

void island_columns(auto column) {
    column("index", &Island::index);
    column("generation", &Island::generation);
    column("evaluations", &Island::evaluations);
}

void batch_columns(auto column) {
    column("epoch", &MigrantBatch::epoch);
    column("source", &MigrantBatch::source);
}

void write_trace(const Group& group, const std::vector<Sample>& trace, std::size_t islands, Encoding encoding) {
    std::vector<std::int64_t> generations;
    for (const Sample& sample : trace) {
        if (sample.island == 0) generations.push_back(sample.generation);
    }
    group.add_array("generation", generations);
    measurement_columns(ColumnWriter(group, trace, encoding, {generations.size(), islands}));
}

std::vector<Sample> read_trace(const Group& group, std::size_t islands, Encoding encoding) {
    const auto generations = group.array<std::int64_t>("generation", {group.length("generation")});
    std::vector<Sample> trace;
    measurement_columns(ColumnReader(group, trace, encoding, {generations.size(), islands}));
    for (std::size_t at = 0; at < trace.size(); ++at) {
        trace[at].generation = generations[at / islands];
        trace[at].island = static_cast<std::int64_t>(at % islands);
    }
    return trace;
}

/// A result that no whole generation of all islands has reached gets a closing row, which names no island.
void write_improvements(const Group& group, const RunState& state, Score reported, Encoding encoding) {
    std::vector<GenerationTotals> rows = state.improvements;
    note_improvement(rows, {state.generations, none, reported, state.evaluations, state.seconds});
    totals_columns(ColumnWriter(group, rows, encoding));
}

/// The closing row is left out, so that a resumed run records its improvements as an unbroken one does.
std::vector<GenerationTotals> read_improvements(const Group& group, Encoding encoding) {
    std::vector<GenerationTotals> rows;
    totals_columns(ColumnReader(group, rows, encoding));
    if (!rows.empty() && rows.back().island == none) rows.pop_back();
    return rows;
}

void write_links(const Group& root, const std::vector<Link>& links) {
    std::vector<std::int32_t> ends;
    for (const Link& link : links) ends.insert(ends.end(), {link.edge.from, link.edge.to});
    root.add_group("topology").add_array("edges", ends, {links.size(), 2});
    link_columns(ColumnWriter(root.add_group("migration"), links));
}

std::vector<Link> read_links(const Group& root) {
    std::vector<Link> links;
    const Group migration = root.group("migration");
    link_columns(ColumnReader(migration, links), migration.has("led_to_best"));
    const auto ends = root.group("topology").array<std::int32_t>("edges", {links.size(), 2});
    for (std::size_t at = 0; at < links.size(); ++at) links[at].edge = {ends[2 * at], ends[2 * at + 1]};
    return links;
}

void write_individuals(const Group& group, const RunState& state, Encoding encoding) {
    IndividualWriter individuals;
    individuals.add(state.best);
    for (const Island& island : state.islands) {
        individuals.add(island.best);
        individuals.add_all(island.population);
    }
    for (const MigrantBatch& batch : state.in_flight) individuals.add_all(batch.migrants);
    individuals.write(group, encoding);
}

void read_individuals(const Group& group, RunState& state, Encoding encoding) {
    IndividualReader individuals(group, encoding);
    state.best = individuals.take();
    for (Island& island : state.islands) {
        island.best = individuals.take();
        island.population = individuals.take_all();
    }
    for (MigrantBatch& batch : state.in_flight) batch.migrants = individuals.take_all();
}

void write_what_resumes(const Group& group, const RunState& state, Encoding encoding) {
    group.add_attribute("round_generations", state.round_generations);
    island_columns(ColumnWriter(group.add_group("islands"), state.islands));
    group.add_array("epochs_received", state.epochs_received);
    batch_columns(ColumnWriter(group.add_group("in_flight"), state.in_flight));
    write_individuals(group.add_group("individuals"), state, encoding);
    sample_columns(ColumnWriter(group.add_group("samples_ahead"), state.samples_ahead, encoding));
    totals_columns(ColumnWriter(group.add_group("tallies"), state.round_totals, encoding));
}

void read_what_resumes(const Group& group, RunState& state, Encoding encoding) {
    state.round_generations = static_cast<int>(group.attribute<std::int64_t>("round_generations"));
    island_columns(ColumnReader(group.group("islands"), state.islands));
    state.epochs_received = group.array<std::int64_t>("epochs_received", {state.islands.size()});
    batch_columns(ColumnReader(group.group("in_flight"), state.in_flight));
    read_individuals(group.group("individuals"), state, encoding);
    sample_columns(ColumnReader(group.group("samples_ahead"), state.samples_ahead, encoding));
    totals_columns(ColumnReader(group.group("tallies"), state.round_totals, encoding));
}

}  // namespace

void write_state(const Group& root, const RunState& state, Score reported, Encoding encoding) {
    root.add_attribute("stop", std::string(stop_name(state.stop)));
    root.add_attribute("generations", state.generations);
    root.add_attribute("evaluations", state.evaluations);
    root.add_attribute("seconds", state.seconds);
    write_trace(root.add_group("trace"), state.trace, state.islands.size(), encoding);
    write_improvements(root.add_group("improvements"), state, reported, encoding);
    write_links(root, state.links);
    write_what_resumes(root.add_group("state"), state, encoding);
}

RunState read_state(const Group& root, Encoding encoding) {
    RunState state;
    state.stop = read_stop(root);
    state.generations = root.attribute<std::int64_t>("generations");
    state.evaluations = root.attribute<std::int64_t>("evaluations");
    state.seconds = root.attribute<double>("seconds");
    read_what_resumes(root.group("state"), state, encoding);
    state.trace = read_trace(root.group("trace"), state.islands.size(), encoding);
    state.improvements = read_improvements(root.group("improvements"), encoding);
    state.links = read_links(root);
    return state;
}

Stop read_stop(const Group& root) {
    const auto name = root.attribute<std::string>("stop");
    if (const std::optional<Stop> stop = stop_named(name)) return *stop;
    throw hdf5::Error("/@stop is " + in_quotes(name));
}

}  // namespace isleplan
