// The layouts that begin "jobs machines". A job or a matrix row may run over several lines, but it ends with one:
// without that rule, half a job shop would pass for an open shop.

#include <fmt/format.h>

#include <algorithm>
#include <vector>

#include "formats/layouts/layouts.hpp"
#include "formats/layouts/shop.hpp"
#include "formats/text/scalars.hpp"
#include "model/limits.hpp"
#include "model/text/number_text.hpp"

namespace isleplan::layouts {
namespace {

/// `read_rest` reads what follows the operations of each job.
Shop read_flexible_jobs(Words& words, const std::function<void()>& read_rest = {}) {
    Shop shop(words);
    if (!words.at_line_end()) {
        // The mean count of alternatives, which published files often get wrong.
        std::string flexibility(words.take({}));
        std::ranges::replace(flexibility, ',', '.');
        if (!is_number(flexibility)) {
            words.fail(fmt::format("found {}, expected the flexibility or nothing", in_quotes(flexibility)));
        }
    }
    shop.read_jobs([&] {
        for (auto left = words.count("a count of operations", 1, limits::operations_per_part); left > 0; --left) {
            shop.read_flexible_operation();
        }
        if (read_rest) read_rest();
    });
    return shop;
}

TableSpec read_matrix(Words& words, std::int64_t size) {
    std::vector<std::vector<Time>> rows(size, std::vector<Time>(size));
    for (std::vector<Time>& row : rows) {
        for (Time& cell : row) cell = words.time();
        words.end_line();
    }
    return rows;
}

/// The rows of each machine's matrix, told from how many numbers are left.
std::int64_t setup_size(Words& words, const Shop& shop) {
    words.enter("after the last job");
    const std::int64_t left = words.count_left();
    const auto entries = [&](std::int64_t size) { return shop.machines() * size * size; };
    for (const std::int64_t size : {shop.operations(), shop.jobs()}) {
        if (left != entries(size)) continue;
        words.faults().require_at_most("", left, limits::table_entries, "setup entries");
        return size;
    }
    words.fail(
        fmt::format("found {}, expected a setup matrix for each machine: {} numbers if over "
                    "operations, {} if over jobs",
                    counted(left, "more number"), entries(shop.operations()), entries(shop.jobs())));
}

void make_jobs_families(InstanceSpec& spec) {
    std::vector<std::string>& families = spec.setup.families.emplace();
    for (PartSpec& part : spec.parts) {
        families.push_back(part.name);
        for (OperationSpec& operation : part.operations) operation.family = part.name;
    }
}

/// Each job has as many operations as there are machines.
void read_full_jobs(Shop& shop) {
    shop.read_jobs([&] {
        for (std::int64_t left = shop.machines(); left > 0; --left) shop.read_operation();
    });
}

constexpr std::string_view end_mark = "-1";

bool has_end_marks(Words words) {
    if (words.rest().find(end_mark) == std::string_view::npos) return false;
    while (!words.at_end()) {
        if (words.take({}) == end_mark && words.peek() == end_mark) return true;
    }
    return false;
}

/// Each job ends in -1 -1, or in more of them where they fill its row up.
void read_marked_jobs(Words& words, Shop& shop) {
    shop.read_jobs([&] {
        do {
            shop.read_operation();
        } while (words.peek() != end_mark && !words.at_end());
        words.count("the -1 -1 that ends a job", -1, -1);
        do {
            words.count("the -1 -1 that ends a job", -1, -1);
        } while (!words.at_line_end());
    });
}

/// Each job is a line. One short job among full ones is more likely damage than design.
void read_job_lines(Words& words, Shop& shop) {
    const bool last_line_ends = words.rest().ends_with('\n');
    std::vector<std::int64_t> lengths;
    shop.read_jobs([&] {
        const std::int64_t before = shop.operations();
        do {
            shop.read_operation(Shop::Span::one_line);
        } while (!words.at_line_end());
        lengths.push_back(shop.operations() - before);
    });
    if (shop.jobs() == 1 || std::ranges::count(lengths, shop.machines()) != shop.jobs() - 1) return;
    const auto shortest = std::ranges::min_element(lengths);
    if (*shortest == shop.machines()) return;
    const std::string doubt = fmt::format("job {} has {}, but every other job has {}", shortest - lengths.begin() + 1,
                                          counted(*shortest, "operation"), shop.machines());
    if (shortest + 1 == lengths.end() && !last_line_ends)
        words.fail(doubt + ": the file ends within its line, as if truncated");
    if (shop.jobs() > 3 || shortest + 1 == lengths.end()) words.warn(doubt + "; is a part of its line missing?");
}

}  // namespace

bool is_line_of_numbers(Words words) {
    do {
        if (words.at_end() || !is_number(words.take({}))) return false;
    } while (!words.at_line_end());
    return true;
}

std::string read_fjsp(Words& words, InstanceSpec& spec) {
    return "flexible job shop, " + read_flexible_jobs(words).finish(spec, 1, Shop::Order::listed);
}

std::string read_fjsp_with_due_dates(Words& words, InstanceSpec& spec) {
    struct Terms {
        Time release;
        Time due;
        std::int64_t weight;
    };
    std::vector<Terms> terms;
    Shop shop = read_flexible_jobs(words, [&] {
        const bool has_more = !words.at_line_end();
        const auto in_line = [&]() -> Words& {
            if (!words.at_line_end()) return words;
            words.fail(terms.empty() && has_more
                           ? "found leftover numbers, expected none or release, due date and weight"
                           : "found the end of the line, expected release, due date and weight");
        };
        terms.push_back({in_line().time(), in_line().time(), in_line().value("a weight", 0)});
    });
    const std::string numbering = shop.finish(spec, 1, Shop::Order::listed);
    for (std::size_t job = 0; job < terms.size(); ++job) {
        spec.parts[job].release = terms[job].release;
        spec.parts[job].due = terms[job].due;
        spec.parts[job].weight = terms[job].weight;
    }
    return "flexible job shop with releases, due dates and weights, " + numbering;
}

std::string read_fjsp_sdst(Words& words, InstanceSpec& spec) {
    Shop shop = read_flexible_jobs(words);
    const std::int64_t size = setup_size(words, shop);
    const bool over_jobs = size != shop.operations();
    std::vector<TableSpec> matrices;
    for (std::int64_t machine = 1; machine <= shop.machines(); ++machine) {
        words.enter(fmt::format("setup matrix {} of {}", machine, shop.machines()));
        matrices.push_back(read_matrix(words, size));
    }
    const std::string numbering = shop.finish(spec, 1, Shop::Order::listed);
    spec.setup.mode = SetupMode::detached;
    for (std::size_t machine = 0; machine < matrices.size(); ++machine) {
        spec.setup.by_machine.emplace_back(spec.plants.front().machines[machine], std::move(matrices[machine]));
    }
    if (over_jobs) make_jobs_families(spec);
    return fmt::format("flexible job shop with setups between {}, {}", over_jobs ? "jobs" : "operations", numbering);
}

std::string read_jsp(Words& words, InstanceSpec& spec) {
    Shop shop(words);
    read_full_jobs(shop);
    return "job shop, " + shop.finish(spec, 0, Shop::Order::listed);
}

std::string read_wide_jsp(Words& words, InstanceSpec& spec) {
    if (!is_line_of_numbers(words)) spec.note = words.take_line();
    Shop shop(words);
    if (has_end_marks(words)) {
        read_marked_jobs(words, shop);
    } else if (words.lines_left() == shop.jobs()) {
        read_job_lines(words, shop);
    } else {
        read_full_jobs(shop);
    }
    return "job shop, " + shop.finish(spec, 0, Shop::Order::listed);
}

std::string read_openshop(Words& words, InstanceSpec& spec) {
    Shop shop(words);
    shop.read_jobs([&] {
        for (MachineId machine = 1; machine <= shop.machines(); ++machine) {
            shop.begin_operation();
            shop.add(machine, words.time());
        }
    });
    return "open shop, " + shop.finish(spec, 1, Shop::Order::free);
}

}  // namespace isleplan::layouts
