#pragma once

#include <cstddef>
#include <optional>
#include <span>

#include "model/fixed/fixed_plans.hpp"
#include "model/timetable.hpp"
#include "search/ga/decoder/dispatch_tables.hpp"
#include "search/ga/decoder/turns.hpp"
#include "search/island.hpp"
#include "search/settings.hpp"

namespace isleplan::ga {

/// What the decoders of all threads share.
struct DecoderTables {
    static constexpr std::size_t default_bytes = std::size_t{64} << 20U;

    /// `problem` must outlive the tables. Those of dispatch take at most `most_bytes`, beside a little per operation.
    explicit DecoderTables(const Instance& problem, Objective goal = Objective::makespan,
                           std::size_t most_bytes = default_bytes, ChangeCost changes = {});

    const Instance& instance;
    Objective objective;
    ChangeCost change_cost;
    std::vector<PartCost> costs;  ///< By part. It is empty for the makespan.
    ChoiceTree choices;
    FixedPlans plans;
    Precedences precedences;
    std::optional<AnyDispatchTables> dispatch;  ///< Without them, dispatch falls back on the plain Timetable.
    std::optional<Timetable> blank;
};

/// The tuned decoder. It gives the scores of decode_plainly, on every vector target. Each thread needs its own.
class BatchDecoder {
public:
    BatchDecoder(const DecoderTables& tables, Decoder decoder) : tables_(tables), turns_(tables.instance, decoder) {}

    /// Sets the score of 1 to `batch_lanes` individuals from their priorities and branches. A full batch is fastest.
    void decode(std::span<Individual> batch);

private:
    void mark_done(const Individual& individual, ChoiceId choice);
    std::span<const Row> with_idle_turns(std::span<const Row> order, std::span<const Individual> batch);

    const DecoderTables& tables_;
    Routes routes_;
    Turns turns_;
    std::vector<Row> planned_order_;
    std::vector<std::uint8_t> is_done_;  ///< By operation, for the lane at hand.
};

}  // namespace isleplan::ga
