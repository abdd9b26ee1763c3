#include "study/race/race.hpp"

#include <gmock/gmock.h>

#include <functional>

#include "model/random.hpp"

namespace isleplan {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;

TEST(Dropping, TwoConfigurationsNeedFourBlocks) {
    // After n blocks of one order the sums differ by n, with a standard error of the root of n.
    EXPECT_THAT(judge_race(std::vector(3, RaceBlock{9, 1})).behind, IsEmpty());
    const RaceVerdict verdict = judge_race(std::vector(4, RaceBlock{9, 1}));
    EXPECT_EQ(verdict.leader, 1);
    EXPECT_THAT(verdict.behind, ElementsAre(0));
}

TEST(Dropping, TiesDropNobody) {
    EXPECT_THAT(judge_race(std::vector(50, RaceBlock{7, 7, 7})).behind, IsEmpty());
    EXPECT_THAT(judge_race(std::vector(50, RaceBlock{7, 8, 7})).behind, ElementsAre(1));
}

/// A race on three instances with 20 seeds, whose runs are not yet done.
struct RacedStudy {
    explicit RacedStudy(int configurations) {
        study.instances.resize(3);
        study.configurations.resize(configurations);
        for (int seed = 1; seed <= 20; ++seed) study.seeds.push_back(seed);
        for (int configuration = 0; configuration < configurations; ++configuration) {
            for (int instance = 0; instance < 3; ++instance) {
                for (const std::int64_t seed : study.seeds)
                    study.runs.push_back({instance, configuration, seed, std::to_string(study.runs.size())});
            }
        }
        for (const StudyRun& run : runs_of_shard(study, {})) runs.push_back({run, {}});
    }

    /// Returns how many runs it did.
    std::size_t finish(const std::function<Time(const StudyRun&)>& value) {
        std::size_t count = 0;
        for (Race race(study, runs); !race.round().empty(); race.advance()) {
            for (const std::size_t place : race.round())
                runs[place].status = {RunStage::done, {}, value(runs[place].run)};
            count += race.round().size();
        }
        return count;
    }

    Study study;
    std::vector<SurveyedRun> runs;
};

/// Each configuration is a tenth of the noise's range worse than the one before.
Time noisy_value(std::uint64_t trial, const StudyRun& run) {
    return 10 * run.configuration + Random{trial, std::stoull(run.id)}.below(100);
}

TEST(Race, KeepsTheBestWithAFractionOfTheRuns) {
    for (std::uint64_t trial = 0; trial < 20; ++trial) {
        RacedStudy raced(30);
        const std::size_t count = raced.finish([&](const StudyRun& run) { return noisy_value(trial, run); });
        EXPECT_FALSE(raced.study.configurations.front().drop) << trial;
        EXPECT_LT(count, raced.runs.size() / 4);
        EXPECT_EQ(count,
                  std::ranges::count_if(raced.study.runs, [&](const auto& run) { return raced.study.wants(run); }));
    }
}

TEST(Race, RunsBeyondADropChangeNothing) {
    RacedStudy raced(8);
    const std::size_t count = raced.finish([](const StudyRun& run) { return noisy_value(1, run); });
    RacedStudy full(8);
    for (auto& [run, status] : full.runs)
        status = {RunStage::done, {}, raced.study.wants(run) ? noisy_value(1, run) : 0};
    EXPECT_EQ(Race(full.study, full.runs).wanted().size(), count);
    EXPECT_EQ(race_summary(full.study), race_summary(raced.study));
}

TEST(Race, ARoundWaitsForItsLastRun) {
    RacedStudy raced(2);
    Race race(raced.study, raced.runs);
    const std::vector<std::size_t> round = race.round();
    ASSERT_EQ(round.size(), 2 * 3 * 2);
    for (const std::size_t place : round) {
        EXPECT_FALSE(race.advance());
        raced.runs[place].status = {RunStage::done, {}, raced.runs[place].run.configuration};
    }
    EXPECT_TRUE(race.advance());
    EXPECT_EQ(race.round().size(), 3 * 18);
    EXPECT_EQ(race_summary(raced.study), "race: 1 of 2 configurations left, and 54 of the grid's 120 runs spared");
}

}  // namespace
}  // namespace isleplan
