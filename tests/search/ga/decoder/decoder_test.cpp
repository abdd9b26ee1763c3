#include <gmock/gmock.h>
#include <hwy/targets.h>

#include <algorithm>
#include <bit>
#include <functional>
#include <set>

#include "formats/text_file.hpp"
#include "isleplan/formats/instance_file.hpp"
#include "isleplan/formats/schedule_csv.hpp"
#include "isleplan/model/checker.hpp"
#include "isleplan/model/generator.hpp"
#include "model/limits.hpp"
#include "model/timing.hpp"
#include "search/ga/decoder/batch_decoder.hpp"
#include "search/ga/decoder/plain_decoder.hpp"
#include "search/ga/operators.hpp"
#include "search/search.hpp"
#include "support/example.hpp"
#include "support/random_orders.hpp"

namespace isleplan::ga {
namespace {

using test::random_instance;
using test::Shape;
using testing::ElementsAre;
using testing::IsEmpty;

using test::example;

std::vector<Priority> table_4() {
    std::vector<Priority> priority = {15, 6, 2, 13, 7, 12, 3, 1, 4, 16, 18, 8, 21, 5, 14, 11, 9, 20, 17, 10, 19};
    for (Priority& value : priority) --value;  // The paper counts from 1.
    return priority;
}

Time tuned_makespan(const Instance& instance, Decoder decoder, const std::vector<Priority>& priority) {
    const DecoderTables tables(instance);
    Individual individual{{}, priority, {}};
    BatchDecoder(tables, decoder).decode({&individual, 1});
    return individual.score.makespan;
}

class Paper : public testing::TestWithParam<const char*> {
protected:
    const Instance instance = example(GetParam());
};

INSTANTIATE_TEST_SUITE_P(BothGraphs, Paper, testing::Values("moon-5x21-fixed.json", "moon-5x21.json"));

TEST_P(Paper, Table4DecodesToItsOrder) {
    std::vector<int> numbers;
    for (const OperationId id : path(instance, table_4())) numbers.push_back(std::stoi(instance.operations[id].name));
    EXPECT_THAT(numbers, ElementsAre(13, 18, 19, 1, 15, 6, 20, 21, 5, 2, 4, 14, 16, 17, 9, 11, 7, 3, 8, 10, 12));
}

TEST_P(Paper, RoundsGiveTable6) {
    const std::string text = read_text_file(ISLEPLAN_INSTANCES "/table6.csv");
    const Schedule table_6 = schedule_from_rows(instance, parse_schedule_csv(text, "table6.csv"));
    const Schedule schedule = decode_plainly(instance, Decoder::rounds, table_4());
    for (OperationId id = 0; id < instance.operation_count(); ++id) {
        SCOPED_TRACE(instance.operations[id].name);
        EXPECT_EQ(schedule.bookings[id].machine, table_6.bookings[id].machine);
        EXPECT_EQ(schedule.bookings[id].start, table_6.bookings[id].start);
        EXPECT_EQ(schedule.bookings[id].end, table_6.bookings[id].end);
    }
    EXPECT_EQ(schedule.makespan(), 1363);
    EXPECT_EQ(tuned_makespan(instance, Decoder::rounds, table_4()), 1363);
}

TEST_P(Paper, ThePathGives2502) {
    EXPECT_EQ(decode_plainly(instance, Decoder::path, table_4()).makespan(), 2502);
    EXPECT_EQ(tuned_makespan(instance, Decoder::path, table_4()), 2502);
}

/// Runs `check` with each vector target that this machine has.
void on_every_target(const std::function<void()>& check) {
    for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
        hwy::SetSupportedTargetsForTest(target);
        SCOPED_TRACE(hwy::TargetName(target));
        EXPECT_EQ(vector_target(), hwy::TargetName(target));
        check();
    }
    hwy::SetSupportedTargetsForTest(0);
}

std::vector<Individual> plainly_decoded(const DecoderTables& tables, Decoder decoder, int count, Random& random) {
    const Instance& instance = tables.instance;
    std::vector<Individual> individuals(count);
    for (Individual& one : individuals) {
        one.priority.resize(instance.operations.size());
        randomise(one.priority, random);
        one.branch = test::random_picks(instance, random);
        const Schedule schedule = decode_plainly(instance, decoder, one.priority, one.branch);
        EXPECT_THAT(broken_rules(instance, schedule), IsEmpty());
        one.score = score_of(instance, schedule, tables.objective);
    }
    return individuals;
}

/// Decodes a full batch and then, with the same scratch space, one of random size.
void expect_plain_scores(const DecoderTables& tables, std::uint64_t seed) {
    SCOPED_TRACE(tables.instance.name);
    Random random{seed};
    for (const Decoder decoder : {Decoder::rounds, Decoder::path}) {
        const int count = batch_lanes + random.between(1, batch_lanes);
        const std::vector<Individual> expected = plainly_decoded(tables, decoder, count, random);
        on_every_target([&] {
            std::vector<Individual> decoded = expected;
            for (Individual& one : decoded) one.score = makespan_score(-1);
            BatchDecoder tuned(tables, decoder);
            tuned.decode(std::span(decoded).first(batch_lanes));
            tuned.decode(std::span(decoded).subspan(batch_lanes));
            for (int at = 0; at < count; ++at) ASSERT_EQ(decoded[at].score, expected[at].score);
        });
    }
}

void expect_plain_scores(const Shape& shape, std::uint64_t seeds) {
    for (std::uint64_t seed = 0; seed < seeds && !testing::Test::HasFailure(); ++seed) {
        const Instance instance = random_instance(seed, shape);
        expect_plain_scores(DecoderTables(instance), seed);
    }
}

TEST(BatchDecoder, IsPlainOnTinyInstances) { expect_plain_scores({.parts = 2, .operations_per_part = 2}, 100); }
TEST(BatchDecoder, IsPlainOnSmallInstances) { expect_plain_scores({.alternatives = 4}, 400); }
TEST(BatchDecoder, IsPlainWithManyParts) { expect_plain_scores({.parts = 200, .plants = 10}, 20); }
TEST(BatchDecoder, IsPlainAroundTheLargestSmallPart) { expect_plain_scores({.operations_per_part = 36}, 80); }
TEST(BatchDecoder, IsPlainWithLargeParts) { expect_plain_scores({.parts = 3, .operations_per_part = 400}, 10); }

TEST(BatchDecoder, IsPlainWithManyAlternatives) {
    expect_plain_scores({.parts = 10, .plants = 5, .machines_per_plant = 20, .alternatives = 50}, 60);
}

TEST(BatchDecoder, IsPlainWithManyMachines) {
    expect_plain_scores({.parts = 50, .plants = 200, .machines_per_plant = 40, .alternatives = 9}, 5);
}

TEST(BatchDecoder, IsPlainWithLongChains) {
    Instance instance = random_instance(3, {.operations_per_part = 200});
    for (OperationId id = 0; id < instance.operation_count(); ++id) {
        instance.operations[id].after.clear();
        if (id + 1 < instance.part_of(id).end_operation()) instance.operations[id].after.push_back(id + 1);
    }
    const DecoderTables tables(instance);
    EXPECT_EQ(tables.precedences.chains.size(), instance.parts.size());
    expect_plain_scores(tables, 1);
}

TEST(BatchDecoder, IsPlainWithTablesBeyondTheCache) {
    const Instance instance = generate_instance({.parts = 1000});
    expect_plain_scores(DecoderTables(instance), 1);
}

TEST(BatchDecoder, IsPlainWithChoicesAndEachObjective) {
    for (std::uint64_t seed = 0; seed < 60 * test::all_objectives.size() && !HasFailure(); ++seed) {
        const Instance instance = test::random_orders(seed, {.alternatives = 6});
        const std::size_t bytes = seed % 5 == 0 ? 0 : DecoderTables::default_bytes;
        expect_plain_scores(DecoderTables(instance, test::all_objectives.at(seed / 60), bytes), seed);
    }
}

TEST(BatchDecoder, IsPlainWithoutTables) {
    for (std::uint64_t seed = 0; seed < 30; ++seed) {
        const Instance instance = random_instance(seed);
        const DecoderTables tables(instance, Objective::makespan, 0);
        ASSERT_FALSE(tables.dispatch);
        expect_plain_scores(tables, seed);
    }
}

/// On both sides of each step to wider tables, and at the longest horizon of all.
TEST(BatchDecoder, IsPlainAtTheEdgesOfItsLanes) {
    std::set<std::size_t> widths;
    for (std::uint64_t seed = 0; seed < 60; ++seed) {
        const auto scaled = [&](Time scale) {
            return random_instance(seed,
                                   {.parts = 2, .operations_per_part = 3, .alternatives = 6, .time_scale = scale});
        };
        const auto width = [&](Time scale) { return DecoderTables(scaled(scale)).dispatch.value().index(); };
        const Time longest = limits::horizon / std::max<Time>(horizon(scaled(1)), 1);
        std::set<Time> scales = {longest};
        for (std::size_t wider = 1; wider <= width(longest); ++wider) {
            Time fits = 1;
            for (Time step = std::bit_floor<std::uint64_t>(longest); step > 0; step /= 2) {
                if (fits + step < longest && width(fits + step) < wider) fits += step;
            }
            scales.insert({fits, fits + 1});
        }
        for (const Time scale : scales) {
            const Instance instance = scaled(scale);
            expect_plain_scores(DecoderTables(instance), seed);
            widths.insert(width(scale));
        }
    }
    EXPECT_THAT(widths, ElementsAre(0, 1, 2));
}

TEST(BatchDecoder, IsPlainOnTheExamples) {
    for (const char* name : {"ragged-12x50.json", "plants-20x86.json", "plants-200x860.json", "cases/zero-time.json",
                             "cases/long-horizon.json"}) {
        const Instance instance = example(name);
        expect_plain_scores(DecoderTables(instance), 1);
    }
}

}  // namespace
}  // namespace isleplan::ga
