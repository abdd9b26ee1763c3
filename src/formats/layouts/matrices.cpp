// The layouts that hold a matrix of times: Taillard's own files, and the plain flow shop.

#include <fmt/format.h>

#include <functional>
#include <vector>

#include "formats/layouts/layouts.hpp"
#include "formats/layouts/shop.hpp"
#include "formats/text/scalars.hpp"
#include "model/limits.hpp"

namespace isleplan::layouts {
namespace {

enum class RowsAre { jobs, machines };

/// Returns the times by job and then by step, whichever the rows are.
std::vector<Time> read_times(Words& words, const Shop& shop, RowsAre rows_are) {
    const bool by_job = rows_are == RowsAre::jobs;
    const std::int64_t rows = by_job ? shop.jobs() : shop.machines();
    const std::int64_t columns = by_job ? shop.machines() : shop.jobs();
    words.faults().require_at_most("", rows * columns, limits::operations, "operations");
    std::vector<Time> cells;
    for (std::int64_t row = 1; row <= rows; ++row) {
        words.enter(fmt::format("times of {} {} of {}", by_job ? "job" : "machine", row, rows));
        for (std::int64_t column = 0; column < columns; ++column) cells.push_back(words.time());
        words.end_line();
    }
    if (by_job) return cells;
    std::vector<Time> turned;
    for (std::int64_t job = 0; job < columns; ++job) {
        for (std::int64_t machine = 0; machine < rows; ++machine) turned.push_back(cells[machine * columns + job]);
    }
    return turned;
}

std::string flow_shop(Words& words, Shop& shop, RowsAre rows_are, InstanceSpec& spec) {
    const std::vector<Time> times = read_times(words, shop, rows_are);
    for (std::int64_t job = 0; job < shop.jobs(); ++job) {
        shop.begin_job();
        for (MachineId machine = 0; machine < shop.machines(); ++machine) {
            shop.begin_operation();
            shop.add(machine + 1, times[job * shop.machines() + machine]);
        }
    }
    return fmt::format("flow shop, a row for each {}, {}", rows_are == RowsAre::jobs ? "job" : "machine",
                       shop.finish(spec, 1, Shop::Order::listed));
}

/// Takes the next line if it is a title with `keyword` in it, and returns it in lower case.
std::string take_title(Words& words, std::string_view keyword) {
    if (words.at_end() || is_number(words.peek())) return {};
    std::string title = lower_case(single_spaced(Words(words).take_line()));
    if (title.find(keyword) == std::string::npos) return {};
    words.take_line();
    return title;
}

/// Reads the matrix of machines that follows that of `times`. Only titles vouch for a machine that is visited twice.
void read_machines(Words& words, Shop& shop, const std::vector<Time>& times, bool has_titles) {
    std::size_t operation = 0;
    shop.read_jobs([&] {
        std::vector<bool> is_visited(shop.machines() + 1, false);
        for (std::int64_t left = shop.machines(); left > 0; --left) {
            shop.begin_operation();
            const MachineId machine = shop.read_machine();
            if (is_visited[machine] && !has_titles) {
                words.fail(fmt::format("found machine {} twice, expected each once in a row of machines", machine));
            }
            is_visited[machine] = true;
            shop.add(machine, times[operation++]);
        }
    });
}

}  // namespace

bool is_taillard_title(std::string_view line) {
    const std::string title = lower_case(single_spaced(trimmed(line).substr(0, 32)));
    return title.starts_with("nb of jobs") || title.starts_with("number of jobs");
}

std::string read_flowshop(Words& words, InstanceSpec& spec) {
    Shop shop(words);
    words.end_line();
    const bool by_machine = shop.jobs() != shop.machines() && words.lines_left() == shop.machines();
    if (shop.jobs() == shop.machines()) words.note("the matrix is square, so its rows are taken to be the jobs");
    return flow_shop(words, shop, by_machine ? RowsAre::machines : RowsAre::jobs, spec);
}

std::string read_taillard(Words& words, InstanceSpec& spec) {
    const std::string title = take_title(words, "job");
    Shop shop(words);
    // Seeds and bounds follow. Two of them or more tell this header from that of a flexible job shop.
    int more_figures = 0;
    for (; !words.at_line_end(); ++more_figures) words.count("a seed or a bound", 0, limits::horizon);
    const std::string times_title = take_title(words, "time");
    const bool has_titles = !title.empty() || !times_title.empty();
    // A shop whose machines were drawn has two matrices, so with one it is truncated.
    const bool may_flow = (has_titles || more_figures > 1) && title.find("machine seed") == std::string::npos;
    if (may_flow && words.count_left() == shop.jobs() * shop.machines()) {
        return flow_shop(words, shop, RowsAre::machines, spec);
    }
    const std::vector<Time> times = read_times(words, shop, RowsAre::jobs);
    read_machines(words, shop, times, !take_title(words, "machine").empty());
    if (!title.starts_with("number of jobs")) return "job shop, " + shop.finish(spec, 1, Shop::Order::listed);
    if (times_title.starts_with("times")) {
        words.warn(R"(read as an open shop, as its title says; that of a job shop begins "Nb of jobs")");
    }
    return "open shop, " + shop.finish(spec, 1, Shop::Order::free);
}

}  // namespace isleplan::layouts
