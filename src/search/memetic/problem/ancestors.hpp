#pragma once

#include <cstdint>
#include <vector>

#include "isleplan/model/instance.hpp"

namespace isleplan::memetic {

/// The precedences of an instance, direct or not, for look-up in constant time.
class Ancestors {
public:
    explicit Ancestors(const Instance& instance);

    /// Both operations are of one part.
    [[nodiscard]] bool must_precede(OperationId earlier, OperationId later) const {
        const auto bit = static_cast<std::size_t>(row_from_[later] + earlier);
        return ((words_[bit / 64] >> (bit % 64)) & 1U) != 0;
    }

private:
    void add_rows(const Instance& instance, const Part& part);

    /// Each operation has a row of bits here, which marks the operations of its part that must precede it. The
    /// parts that are chains in their listed order share the first bits: a run of ones, and then one of zeros.
    std::vector<std::uint64_t> words_;
    /// The bit for `earlier` in the row of `later` has the index `row_from_[later] + earlier`.
    std::vector<std::int64_t> row_from_;
};

}  // namespace isleplan::memetic
