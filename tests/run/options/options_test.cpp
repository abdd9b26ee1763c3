#include <gmock/gmock.h>

#include "isleplan/run/config_file.hpp"
#include "run/options/option_specs.hpp"
#include "support/input_faults.hpp"
#include "support/scratch_folder.hpp"

namespace isleplan {
namespace {

using test::fault_of;
using testing::AllOf;
using testing::HasSubstr;

TEST(Options, TakeTextForAnyTypeAndWholeNumbersInAnyForm) {
    const Options options{{"generations", "1e3"}, {"population", 40.0},  {"mutation_rate", 1},
                          {"quiet", "true"},      {"time-limit", "0.5"}, {"seed", "9223372036854775807"}};
    EXPECT_EQ(options.integer("generations"), 1000);
    EXPECT_EQ(options.integer("population"), 40);
    EXPECT_EQ(options.real("mutation-rate"), 1.0);
    EXPECT_EQ(options.real("time-limit"), 0.5);
    EXPECT_EQ(options.integer("seed"), INT64_MAX);
    EXPECT_TRUE(options.flag("quiet"));
    EXPECT_FALSE(options.flag("force"));
    EXPECT_EQ(options.integer("stall"), std::nullopt);
}

TEST(Options, RefuseValuesOutOfTypeOrRange) {
    const std::vector<std::pair<std::string, std::string>> bad{
        {"population", "0"},   {"population", "2.5"},      {"population", "ten"},     {"population", "10x"},
        {"population", ""},    {"generations", "-1"},      {"crossover-rate", "1.5"}, {"mutation-rate", "nan"},
        {"time-limit", "inf"}, {"time-limit", "-1"},       {"islands", "65537"},      {"seed", "9223372036854775808"},
        {"threads", "0"},      {"topology", "file:"},      {"algorithm", "tabu"},     {"resume", "yes"},
        {"out", ""},           {"migration-interval", "0"}};
    for (const auto& option : bad) {
        EXPECT_THAT(fault_of([&] {
                        Options{{option.first, option.second}};
                    }),
                    HasSubstr("--" + option.first + ": found \"" + option.second + "\", expected"));
    }
}

TEST(Options, ReportEveryFaultWithItsSourceAndTheNearestWord) {
    const std::vector<GivenOption> given{
        {"populaton", 5, "a.toml: line 1"}, {"topology", "tourus"}, {"time-limit", "0,5"}, {"seed", 1}, {"seed", 2}};
    EXPECT_THAT(fault_of([&] { Options{given}; }),
                AllOf(HasSubstr(R"(a.toml: line 1: unknown option "populaton"; did you mean "population"?)"),
                      HasSubstr(R"(did you mean "torus"?)"), HasSubstr("with a point"), HasSubstr("given twice")));
}

TEST(Options, OverKeepsItsOwnValuesAndTheirPlaces) {
    const Options merged = Options{{"seed", 1}}.over({{"seed", 2, "f"}, {"stall", 3, "f"}});
    EXPECT_EQ(merged, (Options{{"seed", 1}, {"stall", 3}}));
    EXPECT_EQ(place_of(merged, "seed"), "--seed");
    EXPECT_EQ(place_of(merged, "stall"), "f: stall");
    EXPECT_EQ(of_kind(merged, OptionKind::budget), (Options{{"stall", 3}}));
}

TEST(Options, AreReadAndErasedUnderTheNamesThatSetThem) {
    Options options;
    options.set("time_limit", 2);
    EXPECT_TRUE(options.has("time_limit"));
    EXPECT_EQ(options.real("time_limit"), 2.0);
    options.erase("time_limit");
    EXPECT_EQ(options, Options{});
    EXPECT_THAT(fault_of([&] { return options.has("time-limt"); }), HasSubstr(R"(did you mean "time-limit"?)"));
    EXPECT_THAT(fault_of([&] { options.erase("colour"); }), HasSubstr("unknown option"));
    EXPECT_EQ(fault_of([&] { return options.real("generations"); }),
              "--generations: asked for with real(), expected integer()");
}

TEST(ConfigFile, CountsPathsFromItsOwnFolder) {
    const test::ScratchFolder scratch;
    scratch.write("run.toml", "topology = 'file:edges.txt'\nout = '/tmp/a.h5'\nschedule = 'b.csv'\nelite = 2\n");
    const Options options = read_config_file(scratch / "run.toml");
    EXPECT_EQ(options, (Options{{"topology", "file:" + (scratch / "edges.txt").string()},
                                {"out", "/tmp/a.h5"},
                                {"schedule", (scratch / "b.csv").string()},
                                {"elite", 2}}));
}

TEST(ConfigFile, DoesNotTakeTenThousandForTen) {
    const test::ScratchFolder scratch;
    scratch.write("good.toml", "stall = 10.0\nmutation-rate = 1.000\ntime-limit = 1.125\ngenerations = 1000.000");
    EXPECT_EQ(read_config_file(scratch / "good.toml"),
              (Options{{"stall", 10}, {"mutation-rate", 1}, {"time-limit", 1.125}, {"generations", 1000}}));
    for (const char* text : {"generations = 10.000", "generations = 10.000 # a day\n", "generations = '10.000'\n"}) {
        scratch.write("bad.toml", text);
        EXPECT_THAT(fault_of([&] { return read_config_file(scratch / "bad.toml"); }), HasSubstr("thousands")) << text;
    }
}

TEST(ConfigFile, NamesTheLineOfEachFault) {
    const test::ScratchFolder scratch;
    scratch.write("run.toml", "seed = [1, 2]\nelite = -1\nconfig = 'b.toml'\nstal = 4\n[ga]\n");
    EXPECT_THAT(fault_of([&] { return read_config_file(scratch / "run.toml"); }),
                AllOf(HasSubstr(R"(run.toml: line 1: "seed" is a list)"), HasSubstr("line 2: elite: found \"-1\""),
                      HasSubstr("line 3: a config file cannot"), HasSubstr("line 4: unknown option"),
                      HasSubstr("line 5: \"ga\" is a list or table")));
}

}  // namespace
}  // namespace isleplan
