#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "search/ga/decoder/batch_decoder.hpp"
#include "search/ga/operators.hpp"
#include "search/ga/selection.hpp"

namespace isleplan::ga {

/// Breeds an island's next generation, with the scratch space of one thread. All breeders draw the same variations for
/// an island, so several can divide its offspring without communicating.
class Breeder {
public:
    /// Both must outlive the breeder.
    Breeder(const DecoderTables& tables, const SearchSettings& settings);

    /// Decides which offspring `island` gets next, and returns how many: at most the population.
    std::size_t draw_variations(const Island& island);

    /// Makes and decodes 1 to `batch_lanes` of the island's next offspring, from number `first` on.
    void breed(const Island& island, std::size_t first, std::span<Individual> batch);

    /// Ends the generation and uses up `offspring`. This breeder's last `draw_variations` must have been for `island`.
    void end_generation(Island& island, std::span<Individual> offspring);

private:
    struct Variation {
        bool crossed;
        bool mutated;
    };

    struct Parents {
        const Individual* mother;
        const Individual* father;
        Random random;  ///< The child's random stream goes on from here.
    };

    [[nodiscard]] Parents draw_parents(const Island& island, std::size_t offspring) const;
    [[nodiscard]] std::array<int, 2> parent_senders(const Island& island, std::size_t offspring) const;
    [[nodiscard]] Random stream(const Island& island, std::uint64_t offspring) const;
    void found(const Island& island, std::size_t first, std::span<Individual> batch);
    void mate(const Island& island, std::size_t first, std::span<Individual> batch);

    const SearchSettings& settings_;
    const Instance& instance_;
    std::vector<Variation> variations_;
    Wheel wheel_;
    Crossover crossover_;
    BatchDecoder decoder_;
    Selection selection_;
};

}  // namespace isleplan::ga
