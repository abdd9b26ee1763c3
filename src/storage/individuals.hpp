#pragma once

#include <cstdint>
#include <vector>

#include "search/island.hpp"
#include "storage/hdf5.hpp"

// All of a run's individuals are stored as three streams, however many islands there are. `outline` has each list's
// length and each individual's makespan and two sizes; `genes` has the priorities and machines; `senders` has each
// individual's sender, and is absent from the files of the first release.
namespace isleplan {

class IndividualWriter {
public:
    void add(const Individual& individual);
    void add_all(const std::vector<Individual>& individuals);
    void write(const hdf5::Group& group) const;

private:
    std::vector<std::int64_t> outline_;
    std::vector<std::int32_t> genes_;
    std::vector<std::int32_t> senders_;
};

/// Gives them back in the order in which they were added. It throws an hdf5::Error if a stream runs out.
class IndividualReader {
public:
    explicit IndividualReader(const hdf5::Group& group);

    [[nodiscard]] Individual take();
    [[nodiscard]] std::vector<Individual> take_all();

private:
    std::int64_t take_number();
    std::vector<std::int32_t> take_genes();
    int take_sender();

    std::vector<std::int64_t> outline_;
    std::vector<std::int32_t> genes_;
    std::vector<std::int32_t> senders_;
    std::size_t outline_taken_ = 0;
    std::size_t genes_taken_ = 0;
    std::size_t senders_taken_ = 0;
};

}  // namespace isleplan
