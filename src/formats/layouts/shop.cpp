#include "formats/layouts/shop.hpp"

#include <fmt/format.h>

#include <utility>

#include "model/limits.hpp"

namespace isleplan::layouts {

Shop::Shop(Words& words) : words_(words) {
    words.enter("the header");
    jobs_ = words.count("a count of jobs", 1, limits::operations);
    if (words.at_line_end()) words.fail("found one number, expected the counts of jobs and machines in one line");
    machines_ = words.count("a count of machines", 1, limits::machines);
    last_user_.assign(machines_ + 1, none);
}

Shop::Shop(Words& words, std::int64_t jobs, std::int64_t machines)
    : words_(words), jobs_(jobs), machines_(machines), last_user_(machines + 1, none) {}

void Shop::read_jobs(const std::function<void()>& read_job) {
    words_.end_line();
    for (std::int64_t job = 1; job <= jobs_; ++job) {
        words_.enter(fmt::format("job {} of {}", job, jobs_));
        begin_job();
        read_job();
        words_.end_line();
    }
}

void Shop::begin_operation() {
    if (operations() == limits::operations) {
        words_.fail(fmt::format("found more than {} operations, which is the limit", limits::operations));
    }
    operation_starts_.push_back(alternatives_.size());
}

void Shop::add(MachineId machine, Time time) {
    if (std::ssize(alternatives_) == limits::alternatives) {
        words_.fail(fmt::format("found more than {} alternatives, which is the limit", limits::alternatives));
    }
    alternatives_.push_back({machine, time});
}

MachineId Shop::read_machine() {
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
    return machine;
}

void Shop::read_alternative(Span span) {
    const MachineId machine = read_machine();
    if (span == Span::one_line && words_.at_line_end()) {
        words_.fail("found the end of the line, expected the machine's time: it is truncated, or a number is missing");
    }
    add(machine, words_.time());
}

void Shop::read_operation(Span span) {
    begin_operation();
    read_alternative(span);
}

void Shop::read_flexible_operation() {
    begin_operation();
    for (auto left = words_.count("a count of alternatives", 1, machines_); left > 0; --left) read_alternative();
}

std::string Shop::finish(InstanceSpec& spec, int usual_first, Order order) {
    words_.end_text();
    words_.faults().throw_if_any();
    const int first = counts_from_ == none ? usual_first : counts_from_;
    spec.plants = {numbered_plant(machines_, first)};
    job_starts_.push_back(operation_starts_.size());
    operation_starts_.push_back(alternatives_.size());
    spec.parts.reserve(jobs_);
    for (std::int64_t job = 0; job < jobs_; ++job) {
        spec.parts.push_back(part(job, spec.plants.front().machines, first));
        spec.parts.back().in_order = order == Order::listed;
    }
    return fmt::format("machines from {}", first);
}

PartSpec Shop::part(std::int64_t job, const std::vector<std::string>& machine_names, int first) const {
    PartSpec part{.name = fmt::format("J{}", job + 1)};
    const std::string prefix = part.name + "-O";
    part.operations.reserve(job_starts_[job + 1] - job_starts_[job]);
    for (std::size_t id = job_starts_[job]; id < job_starts_[job + 1]; ++id) {
        OperationSpec& operation = part.operations.emplace_back();
        operation.name = prefix + std::to_string(part.operations.size());
        operation.times.reserve(operation_starts_[id + 1] - operation_starts_[id]);
        for (std::size_t at = operation_starts_[id]; at < operation_starts_[id + 1]; ++at) {
            operation.times.emplace_back(machine_names[alternatives_[at].machine - first], alternatives_[at].unit_time);
        }
    }
    return part;
}

PlantSpec numbered_plant(std::int64_t count, int first) {
    PlantSpec plant{.name = "shop"};
    for (int machine = 0; machine < count; ++machine) plant.machines.push_back(fmt::format("M{}", first + machine));
    return plant;
}

}  // namespace isleplan::layouts
