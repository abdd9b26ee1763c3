#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "search/island.hpp"
#include "storage/encoding.hpp"

// All of a run's individuals are stored as a few streams, however many islands there are. `outline` has each list's
// length and each individual's makespan and two sizes; `genes` has the priorities and machines; `senders` has each
// individual's sender, and is absent from the files of the first release. From format version 2 on, `values` has each
// individual's value, and `branches` the number of its branches and then those. `workers` is like that, but absent
// if no individual has any.
namespace isleplan {

/// It copies no genes, so the individuals must outlive it.
class IndividualWriter {
public:
    void add(const Individual& individual);
    void add_all(const std::vector<Individual>& individuals);
    void write(const hdf5::Group& group, Encoding encoding) const;

private:
    std::vector<std::int64_t> outline_;
    std::vector<std::span<const std::int32_t>> genes_;
    std::vector<std::int32_t> senders_;
    std::vector<std::int64_t> values_;
    std::vector<std::int32_t> branches_;
    std::vector<std::int32_t> workers_;
};

/// Gives them back in the order in which they were added. It throws an hdf5::Error if a stream runs out.
class IndividualReader {
public:
    IndividualReader(const hdf5::Group& group, Encoding encoding);

    [[nodiscard]] Individual take();
    [[nodiscard]] std::vector<Individual> take_all();

private:
    template <typename Number>
    class Stream {
    public:
        /// Reads the array `name`, unless the file has no such stream.
        Stream(const hdf5::Group& group, std::string name, bool exists);

        [[nodiscard]] std::vector<Number> take(std::int64_t count);
        /// A stream that the file lacks gives `absent` for ever.
        [[nodiscard]] Number take_one(Number absent = 0) { return exists_ ? take(1).front() : absent; }

    private:
        std::string name_;
        bool exists_;
        std::vector<Number> numbers_;
        std::size_t taken_ = 0;
    };

    Stream<std::int64_t> outline_;
    Stream<std::int32_t> genes_;
    Stream<std::int32_t> senders_;
    Stream<std::int64_t> values_;
    Stream<std::int32_t> branches_;
    Stream<std::int32_t> workers_;
};

}  // namespace isleplan
