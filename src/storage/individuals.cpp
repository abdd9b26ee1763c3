#include "storage/individuals.hpp"

#include <utility>

namespace isleplan {

void IndividualWriter::add(const Individual& individual) {
    const auto& [score, priority, machine, sender, branch, worker] = individual;  // A new member must be stored too.
    outline_.insert(outline_.end(), {score.makespan, std::ssize(priority), std::ssize(machine)});
    genes_.emplace_back(priority);
    genes_.emplace_back(machine);
    senders_.push_back(sender);
    values_.push_back(score.value);
    branches_.push_back(static_cast<std::int32_t>(branch.size()));
    branches_.insert(branches_.end(), branch.begin(), branch.end());
    workers_.push_back(static_cast<std::int32_t>(worker.size()));
    workers_.insert(workers_.end(), worker.begin(), worker.end());
}

void IndividualWriter::add_all(const std::vector<Individual>& individuals) {
    outline_.push_back(std::ssize(individuals));
    for (const Individual& individual : individuals) add(individual);
}

void IndividualWriter::write(const hdf5::Group& group, Encoding encoding) const {
    group.add_array("outline", outline_);
    group.add_joined("genes", genes_);
    group.add_array("senders", senders_);
    if (!encoding.is_extended()) return;
    group.add_array("values", values_);
    group.add_array("branches", branches_);
    if (workers_.size() > senders_.size()) group.add_array("workers", workers_);
}

template <typename Number>
IndividualReader::Stream<Number>::Stream(const hdf5::Group& group, std::string name, bool exists)
    : name_(std::move(name)), exists_(exists) {
    if (exists) numbers_ = group.array<Number>(name_, {group.length(name_)});
}

template <typename Number>
std::vector<Number> IndividualReader::Stream<Number>::take(std::int64_t count) {
    const auto wanted = static_cast<std::size_t>(count);
    if (wanted > numbers_.size() - taken_) throw hdf5::Error("/state/individuals/" + name_ + " is too short");
    const auto next = std::span(numbers_).subspan(taken_, wanted);
    taken_ += wanted;
    return {next.begin(), next.end()};
}

IndividualReader::IndividualReader(const hdf5::Group& group, Encoding encoding)
    : outline_(group, "outline", true),
      genes_(group, "genes", true),
      senders_(group, "senders", group.has("senders")),
      values_(group, "values", encoding.is_extended()),
      branches_(group, "branches", encoding.is_extended()),
      workers_(group, "workers", group.has("workers")) {}

Individual IndividualReader::take() {
    const Time makespan = outline_.take_one();
    return {.score = {values_.take_one(makespan), makespan},
            .priority = genes_.take(outline_.take_one()),
            .machine = genes_.take(outline_.take_one()),
            .sender = senders_.take_one(none),
            .branch = branches_.take(branches_.take_one()),
            .worker = workers_.take(workers_.take_one())};
}

std::vector<Individual> IndividualReader::take_all() {
    std::vector<Individual> individuals;
    for (std::int64_t left = outline_.take_one(); left > 0; --left) individuals.push_back(take());
    return individuals;
}

}  // namespace isleplan
