// The layouts that begin "jobs machines". A job or a matrix row may run over several lines, but it ends with one:
// without that rule, half a job shop would pass for an open shop.

#include <fmt/format.h>

#include <algorithm>
#include <vector>

#include "formats/layouts/layouts.hpp"
#include "formats/scalars.hpp"
#include "model/limits.hpp"
#include "model/text/number_text.hpp"

namespace isleplan::layouts {
namespace {

/// A shop as the file numbers it. It stays compact until the layout has proved to fit.
class Shop {
public:
    /// Whether a line may end between a machine and its time.
    enum class Span { any, one_line };

    /// Reads "jobs machines".
    explicit Shop(Words& words) : words_(words) {
        words.enter("the header");
        jobs_ = words.count("a count of jobs", 1, limits::operations);
        if (words.at_line_end()) words.fail("found one number, expected the counts of jobs and machines in one line");
        machines_ = words.count("a count of machines", 1, limits::machines);
    }

    [[nodiscard]] std::int64_t jobs() const { return jobs_; }
    [[nodiscard]] std::int64_t machines() const { return machines_; }
    [[nodiscard]] std::int64_t operations() const { return std::ssize(operation_starts_); }

    template <typename ReadJob>
    void read_jobs(ReadJob read_job) {
        words_.end_line();
        for (std::int64_t job = 1; job <= jobs_; ++job) {
            words_.enter(fmt::format("job {} of {}", job, jobs_));
            job_starts_.push_back(operation_starts_.size());
            read_job();
            words_.end_line();
        }
    }

    void begin_operation() {
        if (operations() == limits::operations) {
            words_.fail(fmt::format("found more than {} operations, which is the limit", limits::operations));
        }
        operation_starts_.push_back(alternatives_.size());
    }

    void add(MachineId machine, Time time) {
        if (std::ssize(alternatives_) == limits::alternatives) {
            words_.fail(fmt::format("found more than {} alternatives, which is the limit", limits::alternatives));
        }
        alternatives_.push_back({machine, time});
    }

    /// Reads "machine time". The numbers that occur tell whether machines count from 0 or from 1.
    void read_alternative(Span span = Span::any) {
        const bool was_clean = words_.faults().empty();
        const auto machine = static_cast<MachineId>(
            words_.value("a machine", counts_from_ == 1 ? 1 : 0, counts_from_ == 0 ? machines_ - 1 : machines_));
        if (was_clean && words_.faults().empty()) {
            if (machine == 0) counts_from_ = 0;
            if (machine == machines_) counts_from_ = 1;
            if (std::exchange(last_user_[machine], operations()) == operations()) {
                words_.add_fault(fmt::format("duplicate machine {} in one operation", machine));
            }
        }
        if (span == Span::one_line && words_.at_line_end()) {
            words_.fail(
                "found the end of the line, expected the machine's time: it is truncated, or a number is missing");
        }
        add(machine, words_.time());
    }

    /// Reads an operation that has one machine.
    void read_operation(Span span = Span::any) {
        begin_operation();
        read_alternative(span);
    }

    /// Requires the end of the text. `usual_first` is the first machine's number where the file does not show it.
    /// Returns a description of how the machines are numbered.
    std::string finish(InstanceSpec& spec, int usual_first, bool chains) {
        words_.end_text();
        words_.faults().throw_if_any();
        const int first = counts_from_ == none ? usual_first : counts_from_;
        PlantSpec& plant = spec.plants.emplace_back(PlantSpec{.name = "shop"});
        for (int machine = 0; machine < machines_; ++machine) plant.machines.push_back(machine_name(first + machine));
        job_starts_.push_back(operation_starts_.size());
        operation_starts_.push_back(alternatives_.size());
        for (std::int64_t job = 0; job < jobs_; ++job) spec.parts.push_back(part(job, chains));
        return fmt::format("machines from {}", first);
    }

private:
    static std::string machine_name(MachineId number) { return fmt::format("M{}", number); }

    [[nodiscard]] PartSpec part(std::int64_t job, bool chain) const {
        PartSpec part{.name = fmt::format("J{}", job + 1), .in_order = chain};
        part.operations.reserve(job_starts_[job + 1] - job_starts_[job]);
        for (std::size_t id = job_starts_[job]; id < job_starts_[job + 1]; ++id) {
            OperationSpec operation{.name = fmt::format("{}-O{}", part.name, part.operations.size() + 1)};
            for (std::size_t at = operation_starts_[id]; at < operation_starts_[id + 1]; ++at) {
                operation.times.emplace_back(machine_name(alternatives_[at].machine), alternatives_[at].unit_time);
            }
            part.operations.push_back(std::move(operation));
        }
        return part;
    }

    Words& words_;
    std::int64_t jobs_ = 0;
    std::int64_t machines_ = 0;
    int counts_from_ = none;
    std::vector<Alternative> alternatives_;
    std::vector<std::size_t> operation_starts_;  ///< Indices into `alternatives_`.
    std::vector<std::size_t> job_starts_;        ///< Indices into `operation_starts_`.
    std::vector<std::int64_t> last_user_ = std::vector<std::int64_t>(limits::machines + 1, none);
};

Shop read_flexible_jobs(Words& words) {
    Shop shop(words);
    if (!words.at_line_end()) {
        // The mean count of alternatives, which published files often get wrong.
        std::string flexibility(words.take({}));
        std::ranges::replace(flexibility, ',', '.');
        if (WholeNumber(flexibility).kind == WholeNumber::Kind::not_a_number) {
            words.fail(fmt::format("found {}, expected the flexibility or nothing", in_quotes(flexibility)));
        }
    }
    shop.read_jobs([&] {
        for (auto left = words.count("a count of operations", 1, limits::operations_per_part); left > 0; --left) {
            shop.begin_operation();
            for (auto more = words.count("a count of alternatives", 1, shop.machines()); more > 0; --more) {
                shop.read_alternative();
            }
        }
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
        if (words.at_end() || WholeNumber(words.take({})).kind == WholeNumber::Kind::not_a_number) return false;
    } while (!words.at_line_end());
    return true;
}

std::string read_fjsp(Words& words, InstanceSpec& spec) {
    return "flexible job shop, " + read_flexible_jobs(words).finish(spec, 1, true);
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
    const std::string numbering = shop.finish(spec, 1, true);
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
    return "job shop, " + shop.finish(spec, 0, true);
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
    return "job shop, " + shop.finish(spec, 0, true);
}

std::string read_openshop(Words& words, InstanceSpec& spec) {
    Shop shop(words);
    shop.read_jobs([&] {
        for (MachineId machine = 1; machine <= shop.machines(); ++machine) {
            shop.begin_operation();
            shop.add(machine, words.time());
        }
    });
    return "open shop, " + shop.finish(spec, 1, false);
}

}  // namespace isleplan::layouts
