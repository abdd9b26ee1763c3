#include "search/memetic/problem/ancestors.hpp"

#include "model/limits.hpp"
#include "model/routes.hpp"

namespace isleplan::memetic {
namespace {

/// The words of ones, and as many of zeros, from which a chain's operations take their rows.
constexpr std::int64_t chain_words = limits::operations_per_part / 64 + 1;

}  // namespace

Ancestors::Ancestors(const Instance& instance)
    : words_(chain_words, ~std::uint64_t{0}), row_from_(instance.operations.size()) {
    words_.resize(2 * chain_words, 0);
    for (OperationId id = 0; id < instance.operation_count(); ++id) row_from_[id] = chain_words * 64 - id;
    for (const Part& part : instance.parts) {
        if (!is_listed_chain(instance, part)) add_rows(instance, part);
    }
}

void Ancestors::add_rows(const Instance& instance, const Part& part) {
    const std::size_t words = (part.operation_count + 63) / 64;
    const std::size_t first_word = words_.size();
    words_.resize(first_word + words * part.operation_count, 0);
    const auto row_of = [&](OperationId operation) { return first_word + words * (operation - part.first_operation); };
    for (const OperationId operation : any_route(instance, part)) {
        const std::size_t own = row_of(operation);
        row_from_[operation] = static_cast<std::int64_t>(own * 64) - part.first_operation;
        for (const OperationId before : instance.operations[operation].after) {
            for (std::size_t word = 0; word < words; ++word) words_[own + word] |= words_[row_of(before) + word];
            const int place = before - part.first_operation;
            words_[own + place / 64] |= std::uint64_t{1} << (place % 64);
        }
    }
}

}  // namespace isleplan::memetic
