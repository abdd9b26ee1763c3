#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "formats/text/words.hpp"
#include "isleplan/model/builder.hpp"

namespace isleplan::layouts {

/// A shop as the file numbers it, under the header "jobs machines". It stays compact until the layout has proved to
/// fit.
class Shop {
public:
    /// Whether a line may end between a machine and its time.
    enum class Span { any, one_line };
    enum class Order { listed, free };

    /// Reads "jobs machines".
    explicit Shop(Words& words);
    /// For a header of another form, which the caller has read.
    Shop(Words& words, std::int64_t jobs, std::int64_t machines);

    [[nodiscard]] std::int64_t jobs() const { return jobs_; }
    [[nodiscard]] std::int64_t machines() const { return machines_; }
    [[nodiscard]] std::int64_t operations() const { return std::ssize(operation_starts_); }

    /// Ends the header's line, and calls `read_job` for each job, which must end with a line too.
    void read_jobs(const std::function<void()>& read_job);
    /// Reads an operation that has one machine.
    void read_operation(Span span = Span::any);
    /// Reads an operation as a count, and as many pairs "machine time".
    void read_flexible_operation();
    /// Reads "machine time".
    void read_alternative(Span span = Span::any);
    /// Reads a machine of the last operation. The numbers that occur tell whether machines count from 0 or from 1.
    MachineId read_machine();

    void begin_job() { job_starts_.push_back(operation_starts_.size()); }
    void begin_operation();
    void add(MachineId machine, Time time);

    /// Requires the end of the text. `usual_first` is the first machine's number where the file does not show it.
    /// Returns a description of how the machines are numbered.
    std::string finish(InstanceSpec& spec, int usual_first, Order order);

private:
    [[nodiscard]] PartSpec part(std::int64_t job, const std::vector<std::string>& machine_names, int first) const;

    Words& words_;
    std::int64_t jobs_ = 0;
    std::int64_t machines_ = 0;
    int counts_from_ = none;
    std::vector<Alternative> alternatives_;
    std::vector<std::size_t> operation_starts_;  ///< Indices into `alternatives_`.
    std::vector<std::size_t> job_starts_;        ///< Indices into `operation_starts_`.
    std::vector<std::int64_t> last_user_;        ///< For each machine, the last operation that named it.
};

/// The one plant of a benchmark, with `count` machines numbered from `first`.
[[nodiscard]] PlantSpec numbered_plant(std::int64_t count, int first);

}  // namespace isleplan::layouts
