#include "storage/individuals.hpp"

#include <span>

namespace isleplan {

void IndividualWriter::add(const Individual& individual) {
    const auto& [score, priority, machine, sender] = individual;  // A new member must be stored too.
    outline_.insert(outline_.end(), {score.makespan, std::ssize(priority), std::ssize(machine)});
    genes_.insert(genes_.end(), priority.begin(), priority.end());
    genes_.insert(genes_.end(), machine.begin(), machine.end());
    senders_.push_back(sender);
}

void IndividualWriter::add_all(const std::vector<Individual>& individuals) {
    outline_.push_back(std::ssize(individuals));
    for (const Individual& individual : individuals) add(individual);
}

void IndividualWriter::write(const hdf5::Group& group) const {
    group.add_array("outline", outline_);
    group.add_array("genes", genes_);
    group.add_array("senders", senders_);
}

IndividualReader::IndividualReader(const hdf5::Group& group)
    : outline_(group.array<std::int64_t>("outline", {group.length("outline")})),
      genes_(group.array<std::int32_t>("genes", {group.length("genes")})) {
    if (group.has("senders")) senders_ = group.array<std::int32_t>("senders", {group.length("senders")});
}

Individual IndividualReader::take() {
    return {.score = makespan_score(take_number()),
            .priority = take_genes(),
            .machine = take_genes(),
            .sender = take_sender()};
}

std::vector<Individual> IndividualReader::take_all() {
    std::vector<Individual> individuals;
    for (std::int64_t left = take_number(); left > 0; --left) individuals.push_back(take());
    return individuals;
}

std::int64_t IndividualReader::take_number() {
    if (outline_taken_ == outline_.size()) throw hdf5::Error("/state/individuals/outline is too short");
    return outline_[outline_taken_++];
}

std::vector<std::int32_t> IndividualReader::take_genes() {
    const auto count = static_cast<std::size_t>(take_number());
    if (count > genes_.size() - genes_taken_) throw hdf5::Error("/state/individuals/genes is too short");
    const auto genes = std::span(genes_).subspan(genes_taken_, count);
    genes_taken_ += count;
    return {genes.begin(), genes.end()};
}

int IndividualReader::take_sender() {
    if (senders_.empty()) return none;
    if (senders_taken_ == senders_.size()) throw hdf5::Error("/state/individuals/senders is too short");
    return senders_[senders_taken_++];
}

}  // namespace isleplan
