// Weighted tardiness on one machine with sequence-dependent setups, as Cicirello's generator writes it.

#include <fmt/format.h>

#include <vector>

#include "formats/layouts/layouts.hpp"
#include "formats/layouts/shop.hpp"
#include "formats/text/scalars.hpp"
#include "model/limits.hpp"
#include "model/text/number_text.hpp"

namespace isleplan::layouts {
namespace {

/// The machine's first state takes a row and a column of the setup matrix too.
constexpr std::int64_t most_wtsds_jobs = 9'999;
static_assert((most_wtsds_jobs + 1) * (most_wtsds_jobs + 1) <= limits::table_entries);

/// Reads up to the title of the times, and returns the count of jobs. The generator's parameters say nothing more.
std::int64_t read_problem_size(Words& words) {
    constexpr std::string_view size_key = "problem size:";
    std::int64_t jobs = 0;
    while (true) {
        if (words.at_end()) words.take(R"(the title "Process Times:")");
        const std::string line = lower_case(words.take_line());
        if (line.starts_with("process times")) break;
        if (!line.starts_with(size_key)) continue;
        jobs = WholeNumber(trimmed(std::string_view(line).substr(size_key.size()))).value;
        if (jobs < 1 || jobs > most_wtsds_jobs) {
            words.fail(fmt::format("found {}, expected from 1 to {} jobs", in_quotes(line), most_wtsds_jobs));
        }
    }
    if (jobs == 0) words.fail(R"(expected "Problem Size:" before the times)");
    return jobs;
}

void read_list_title(Words& words, std::string_view title) {
    words.end_line();
    const std::string_view line = words.take_line();
    if (!lower_case(line).starts_with(lower_case(title))) {
        words.fail(fmt::format(R"(found {}, expected the title "{}:")", in_quotes(line), title));
    }
    words.enter(fmt::format("under {}", title));
}

/// Reads the lines "from to setup". The first state, -1 in the file, gets the last row.
TableSpec read_setup_lines(Words& words, std::int64_t jobs) {
    if (const std::int64_t left = words.lines_left(); left < jobs * jobs) {
        words.fail(fmt::format("found {}, expected {} setups: the file is truncated, or its header promises too much",
                               counted(left, "more line"), jobs * jobs));
    }
    std::vector<std::vector<Time>> rows(jobs + 1, std::vector<Time>(jobs + 1));
    std::vector<bool> seen((jobs + 1) * jobs, false);
    std::int64_t pairs = 0;
    while (is_number(words.peek())) {
        const std::int64_t from = words.count("a job, or -1 for the first state,", -1, jobs - 1);
        const std::int64_t to = words.count("a job", 0, jobs - 1);
        if (seen[(from + 1) * jobs + to]) words.add_fault(fmt::format("duplicate setup from {} to {}", from, to));
        seen[(from + 1) * jobs + to] = true;
        rows[from < 0 ? jobs : from][to] = words.time();
        words.end_line();
        pairs += from == to ? 0 : 1;
    }
    if (pairs < jobs * jobs) words.fail(fmt::format("found {}, expected {}", counted(pairs, "setup"), jobs * jobs));
    return rows;
}

}  // namespace

std::string read_wtsds(Words& words, InstanceSpec& spec) {
    const std::int64_t jobs = read_problem_size(words);
    spec.plants = {numbered_plant(1, 1)};
    std::vector<std::string>& families = spec.setup.families.emplace();
    words.enter("under Process Times");
    for (std::int64_t job = 1; job <= jobs; ++job) {
        const std::string& name = families.emplace_back(fmt::format("J{}", job));
        spec.parts.push_back(
            {.name = name, .operations = {{.name = name + "-O1", .times = {{"M1", words.time()}}, .family = name}}});
    }
    spec.setup.initial = {{"M1", families.emplace_back("start")}};
    read_list_title(words, "Weights");
    for (PartSpec& part : spec.parts) part.weight = words.value("a weight", 0);
    read_list_title(words, "Duedates");
    for (PartSpec& part : spec.parts) part.due = words.time();
    read_list_title(words, "Setup Times");
    spec.setup.times = read_setup_lines(words, jobs);
    if (lower_case(words.peek()) == "end") words.take_line();
    words.end_text();
    return "one machine with setups, due dates and weights";
}

}  // namespace isleplan::layouts
