#include "isleplan/run/solve.hpp"

#include <gmock/gmock.h>

#include "isleplan/model/checker.hpp"
#include "isleplan/model/errors.hpp"
#include "isleplan/model/generator.hpp"
#include "run/run.hpp"
#include "support/scratch_folder.hpp"

namespace isleplan {
namespace {

using testing::HasSubstr;
using testing::IsEmpty;

class Solve : public testing::Test {
protected:
    static void SetUpTestSuite() { static const MpiSession session; }

    [[nodiscard]] RunResult run(const Options& options, const RunObserver& observer = {}) const {
        return solve(instance, options.over(usual), Communicator::self(), observer);
    }

    Options usual{{"algorithm", "ga"}, {"population", 10}, {"threads", 1}, {"generations", 30}};
    Instance instance = generate_instance({.parts = 8});
    test::ScratchFolder scratch;
};

TEST_F(Solve, ReturnsAValidScheduleWithItsFigures) {
    const RunResult result = run({{"islands", 3}, {"seed", 4}});
    EXPECT_THAT(broken_rules(instance, result.schedule), IsEmpty());
    EXPECT_EQ(result.makespan, result.schedule.makespan());
    EXPECT_LE(result.lower_bound, result.makespan);
    EXPECT_EQ(std::tie(result.generations, result.stop, result.seed, result.islands, result.ranks, result.out),
              std::tuple(30, Stop::generations, 4, 3, 1, ""));
}

TEST_F(Solve, GivesTheSameAloneAndTellsOfEachNewBest) {
    std::vector<RunBest> bests;
    const RunObserver observer{.new_best = [&](const RunBest& best) { bests.push_back(best); }};
    instance = generate_instance({.parts = 20});  // The first generation leaves more to find here.
    const RunResult result = solve(instance, usual, Communicator::alone(), observer);
    EXPECT_EQ(result.schedule, run({}).schedule);
    ASSERT_GT(bests.size(), 1);
    EXPECT_EQ(bests.back().value.ticks, result.value.ticks);
    for (std::size_t at = 1; at < bests.size(); ++at) {
        EXPECT_LT(bests[at].makespan.ticks, bests[at - 1].makespan.ticks);
        EXPECT_THAT(broken_rules(instance, bests[at].schedule), IsEmpty());
    }
}

TEST_F(Solve, TakesAConfigFileUnderItsOwnOptionsAndTheSeedOfAResult) {
    scratch.write("run.toml", "seed = 7\ngenerations = 5\n");
    const RunResult result = run({{"config", (scratch / "run.toml").string()}});
    EXPECT_EQ(result.seed, 7);
    EXPECT_EQ(result.generations, 30);
    EXPECT_EQ(run({{"seed", result.seed}}).schedule, result.schedule);
}

TEST_F(Solve, WarnsOfADecoderThatTheSearchDoesNotUse) {
    std::vector<std::string> warnings;
    const RunObserver observer{.warning = [&](const std::string& warning) { warnings.push_back(warning); }};
    (void)run({{"decoder", "path"}}, observer);
    EXPECT_THAT(warnings, IsEmpty());
    (void)run({{"decoder", "path"}, {"algorithm", "memetic"}, {"population", 2}, {"generations", 0}}, observer);
    EXPECT_THAT(warnings, testing::ElementsAre(HasSubstr("--decoder has no effect")));
}

TEST_F(Solve, RefusesAnInstanceThatTheCallerHasSpoiled) {
    instance.operations[3].alternatives.clear();
    EXPECT_THAT([&] { (void)run({}); }, testing::ThrowsMessage<InputError>(HasSubstr("has no machine")));
}

TEST_F(Solve, InterruptedBeforeItBeganResumesToTheSameResult) {
    const std::atomic<bool> interrupt = true;
    const Options options{{"out", (scratch / "run.h5").string()}, {"resume", true}, {"islands", 2}};
    EXPECT_EQ(run(options, {.interrupt = &interrupt}).stop, Stop::signal);
    EXPECT_EQ(run(options).schedule, run({{"islands", 2}}).schedule);
}

TEST_F(Solve, OutlivesFailedCheckpointsAndKeepsItsResultWhenTheLastWriteFails) {
    std::filesystem::create_directory(scratch / "gone");
    std::vector<std::string> warnings;
    const RunObserver observer{.warning = [&](const std::string& warning) { warnings.push_back(warning); }};
    const RunContext context{.poll = [&] { std::filesystem::remove_all(scratch / "gone"); }};
    const Options options{{"out", (scratch / "gone/run.h5").string()},
                          {"schedule", (scratch / "run.csv").string()},
                          {"checkpoint-every", 0}};
    try {
        (void)solve_on(instance, options.over(usual), Ranks::duplicate(Communicator::self()), observer, context);
        FAIL() << "the write cannot have worked";
    } catch (const SaveError& error) {
        EXPECT_THAT(error.what(), HasSubstr("gone/run.h5"));
        EXPECT_EQ(error.result.schedule, run({}).schedule);
    }
    EXPECT_THAT(warnings, testing::Contains(HasSubstr("a checkpoint failed")));
    EXPECT_TRUE(std::filesystem::exists(scratch / "run.csv"));
}

}  // namespace
}  // namespace isleplan
