#include <gmock/gmock.h>

#include "isleplan/formats/instance_file.hpp"
#include "run/options/option_specs.hpp"
#include "run/setup/resume.hpp"
#include "run/setup/settings.hpp"
#include "support/input_faults.hpp"
#include "support/scratch_folder.hpp"

namespace isleplan {
namespace {

using test::fault_of;
using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

const Instance& moon() {
    static const Instance instance = read_instance(ISLEPLAN_INSTANCES "/moon-5x21-fixed.json").instance;
    return instance;
}

std::string identity_of(const Options& options) { return identity(resolve_options(moon(), options)); }

ResolvedOptions resume(const Options& first, Stop stop, const Options& given, const Instance& instance = moon()) {
    return continued_options(instance, given, {"run.h5", moon(), resolve_options(moon(), first), stop});
}

TEST(ResolvedOptions, HasThePapersParametersForTheGa) {
    const Options options = resolve_options(moon(), {{"algorithm", "ga"}, {"threads", 2}}, 3).options;
    EXPECT_EQ(options.integer("generations"), 200);
    EXPECT_EQ(options.integer("population"), 100);
    EXPECT_EQ(options.real("crossover-rate"), 0.8);
    EXPECT_EQ(options.real("mutation-rate"), 0.2);
    EXPECT_EQ(options.integer("islands"), 3);
    EXPECT_FALSE(options.has("threads"));
}

TEST(ResolvedOptions, TakesTheDefaultBudgetOnlyIfNoneIsGiven) {
    EXPECT_FALSE(resolve_options(moon(), {{"algorithm", "ga"}, {"time-limit", 5}}).options.has("generations"));
    EXPECT_TRUE(resolve_options(moon(), {{"algorithm", "ga"}, {"target", 5}}).options.has("generations"));
}

TEST(ResolvedOptions, FitsDefaultsToTheGivenPopulationButRefusesGivenCounts) {
    EXPECT_EQ(resolve_options(moon(), {{"population", 1}}).options.integer("migrants"), 1);
    const Options given{{"population", 4}, {"migrants", 5, "f: line 2"}, {"elite", 6}, {"start-from", "absent.csv"}};
    EXPECT_THAT(fault_of([&] { return resolve_options(moon(), given); }),
                AllOf(HasSubstr("f: line 2: migrants: found 5, expected at most the population, 4"),
                      HasSubstr("--elite: found 6"), HasSubstr("absent.csv")));
}

TEST(ResolvedOptions, RefusesEvaluationsThatAGaOfCopiesWouldNeverReach) {
    const Options copies{{"algorithm", "ga"}, {"crossover-rate", 0}, {"mutation-rate", 0}, {"population", 10}};
    const Options endless = Options{{"evaluations", 11}}.over(copies);
    EXPECT_THAT(fault_of([&] { return resolve_options(moon(), endless); }),
                HasSubstr("--evaluations: would never be met"));
    EXPECT_THAT(fault_of([&] { return resume(copies, Stop::generations, endless); }), HasSubstr("would never be met"));
    EXPECT_NO_THROW((void)resolve_options(moon(), Options{{"evaluations", 10}}.over(copies)));
    EXPECT_NO_THROW((void)resolve_options(moon(), Options{{"stall", 5}}.over(endless)));
}

TEST(ResolvedOptions, GivesEachIslandItsOwnSettings) {
    const Options given{{"algorithm", "ga"},
                        {"islands", 5},
                        {"crossover-rate", 0.7},
                        {"per-island", "mutation_rate=0..1 migrants=1..9 elite=3,4 emigrants=best,RANDOM"}};
    const ResolvedOptions resolved = resolve_options(moon(), given);
    const SearchSettings search = search_settings(moon(), resolved);
    const EvolutionSettings evolution = evolution_settings(moon(), resolved);
    for (int island = 0; island < 5; ++island) {
        EXPECT_EQ(search.breeding(island).mutation_rate, 0.25 * island);
        EXPECT_EQ(search.breeding(island).crossover_rate, 0.7);
        EXPECT_EQ(search.breeding(island).elite, 3 + island % 2);
        EXPECT_EQ(evolution.migration_of(island).migrants, 1 + 2 * island);
        EXPECT_EQ(evolution.migration_of(island).emigrants == Emigrants::random, island % 2 == 1);
    }
}

TEST(ResolvedOptions, KnowsWhichSettingsByIslandAreTheSame) {
    for (const char* nothing : {"", "None"}) EXPECT_EQ(identity_of({{"per-island", nothing}}), identity_of({}));
    EXPECT_EQ(identity_of({{"per-island", "elite=1,0  mutation-rate=.5"}, {"elite", 0}}),
              identity_of({{"per-island", "mutation-rate=0.50 elite=1,0"}}));
    EXPECT_NE(identity_of({{"per-island", "elite=1,0"}}), identity_of({{"per-island", "elite=1..0"}}));
}

TEST(ResolvedOptions, RefusesBadSettingsByIsland) {
    const std::map<std::string, std::string> faults{
        {"population=4,8", "found \"population\", expected one of crossover-rate"},
        {"elite=1, 2", "elite: found \"\", expected a whole number"},
        {"elite", "found \"elite\", expected NAME=A,B,C"},
        {"mutation-rate=0..2", "mutation-rate: found \"2\", expected a number from 0 to 1"},
        {"replace=worst..random", "replace: found \"worst..random\""},
        {"elite=1 elite=2", "elite: given twice"},
        {"migrants=1,5", "migrants: found 5, expected at most the population, 4"}};
    for (const auto& fault : faults) {
        const auto resolve = [&] {
            return identity_of({{"islands", 2}, {"population", 4}, {"per-island", fault.first}});
        };
        EXPECT_THAT(fault_of(resolve), HasSubstr("--per-island: " + fault.second));
    }
}

TEST(ResolvedOptions, HandsEverySearchOptionOn) {
    const ResolvedOptions resolved = resolve_options(moon(), {{"algorithm", "ga"},
                                                              {"decoder", "path"},
                                                              {"seed", 9},
                                                              {"islands", 3},
                                                              {"population", 8},
                                                              {"crossover-rate", 0.5},
                                                              {"mutation-rate", 0.25},
                                                              {"elite", 4},
                                                              {"topology", "star"},
                                                              {"migration-interval", 7},
                                                              {"migrants", 5},
                                                              {"emigrants", "random"},
                                                              {"replace", "random"}});
    const SearchSettings search = search_settings(moon(), resolved);
    EXPECT_EQ(std::tie(search.algorithm, search.decoder, search.seed, search.population, search.crossover_rate,
                       search.mutation_rate, search.elite),
              std::tuple(Algorithm::ga, Decoder::path, 9U, 8, 0.5, 0.25, 4));
    const EvolutionSettings evolution = evolution_settings(moon(), resolved);
    const MigrationSettings& migration = evolution.migration;
    EXPECT_EQ(
        std::tie(evolution.seed, migration.interval, migration.migrants, migration.emigrants, migration.replacement),
        std::tuple(9U, 7, 5, Emigrants::random, Replacement::random));
    EXPECT_EQ(evolution.edges, make_topology("star", 3, 9));
}

TEST(Identity, IgnoresWhatCannotMatter) {
    EXPECT_EQ(identity_of({{"islands", 4}, {"topology", "isolated"}, {"migration-interval", 5}}),
              identity_of({{"islands", 4}, {"topology", "isolated"}, {"migration-interval", 50}}));
    EXPECT_EQ(identity_of({{"topology", "torus"}, {"migrants", 1}}), identity_of({}));
    EXPECT_EQ(identity_of({{"decoder", "path"}, {"threads", 3}, {"seed", 1}}), identity_of({}));
}

TEST(Identity, ChangesWithEveryOtherSearchOrBudgetOption) {
    Options base{{"algorithm", "ga"}, {"islands", 4}, {"generations", 9}};
    for (const OptionSpec& spec : option_specs()) {
        if (spec.kind == OptionKind::execution) continue;
        if (spec.name == "actuals") base.set("now", 2000);
        if (spec.name == "change-cost") base.set("start-from", ISLEPLAN_INSTANCES "/table6.csv");
        Options changed = base;
        if (spec.name == "now") changed.set(spec.name, 7);
        if (spec.type == OptionType::path) changed.set(spec.name, ISLEPLAN_INSTANCES "/table6.csv");
        if (spec.type == OptionType::integer || spec.type == OptionType::amount) changed.set(spec.name, 7);
        if (spec.type == OptionType::real || spec.type == OptionType::duration) changed.set(spec.name, 0.125);
        if (spec.name == "per-island") changed.set(spec.name, "elite=1,2");
        if (!spec.keywords.empty())
            changed.set(spec.name, spec.keywords[spec.type == OptionType::keyword && spec.name != "algorithm"]);
        EXPECT_NE(identity_of(changed), identity_of(base)) << spec.name;
    }
}

TEST(Identity, CountsFilesByContent) {
    const test::ScratchFolder scratch;
    const auto with_edges = [&](const char* name, const char* text) {
        scratch.write(name, text);
        return identity_of({{"islands", 3}, {"topology", "file:" + (scratch / name).string()}});
    };
    EXPECT_EQ(with_edges("a", "0 1\n1 2\n"), with_edges("b", "1\t2\r\n0 1"));
    EXPECT_NE(with_edges("a", "0 1\n1 2\n"), with_edges("a", "0 1\n"));
}

TEST(Resume, TakesWhatIsNotGivenFromTheFile) {
    const Options first{{"algorithm", "ga"}, {"seed", 5}, {"islands", 3}, {"generations", 40}, {"stall", 30}};
    EXPECT_EQ(resume(first, Stop::signal, {}), resolve_options(moon(), first));
    const Options extended{{"generations", 100}, {"seed", 5}};
    EXPECT_EQ(resume(first, Stop::generations, extended), resolve_options(moon(), extended.over(first)));
}

TEST(Resume, DropsTheBudgetThatEndedTheRunOnlyForANewOne) {
    const Options first{{"time-limit", 1}, {"stall", 30}};
    EXPECT_TRUE(resume(first, Stop::time, {}).options.has("time-limit"));
    EXPECT_TRUE(resume(first, Stop::signal, {{"generations", 9}}).options.has("time-limit"));
    EXPECT_EQ(of_kind(resume(first, Stop::time, {{"generations", 9}}).options, OptionKind::budget),
              (Options{{"generations", 9}, {"stall", 30}}));
}

TEST(Resume, NamesEachDifferenceAndNoOther) {
    const Options given{{"seed", 2}, {"topology", "ring"}, {"decoder", "path"}, {"emigrants", "best"}};
    EXPECT_THAT(fault_of([&] {
                    (void)resume({{"islands", 2}, {"topology", "isolated"}}, Stop::signal, given);
                }),
                AllOf(HasSubstr("--seed: found 2, but run.h5 was started with 1"), HasSubstr("--topology: found ring"),
                      Not(HasSubstr("decoder")), Not(HasSubstr("emigrants"))));
}

TEST(Resume, ComparesInstancesByContent) {
    Instance other = moon();
    other.name = "renamed";
    EXPECT_NO_THROW((void)resume({}, Stop::signal, {}, other));
    ++other.operations[2].alternatives[0].unit_time;
    EXPECT_THAT(fault_of([&] { return resume({}, Stop::signal, {}, other); }),
                HasSubstr("another instance: operation \"" + other.operations[2].name + "\" differs"));
}

TEST(Resume, NoticesAChangedFileAndNeedsNoMissingOne) {
    const test::ScratchFolder scratch;
    const std::string path = scratch / "edges";
    scratch.write("edges", "0 1\n");
    const Options options{{"islands", 3}, {"topology", "file:" + path}};
    const EarlierRun earlier{"run.h5", moon(), resolve_options(moon(), options), Stop::signal};
    scratch.write("edges", "0 2\n");
    EXPECT_THAT(fault_of([&] { return continued_options(moon(), options, earlier); }), HasSubstr("edges has changed"));
    std::filesystem::remove(path);
    EXPECT_EQ(continued_options(moon(), options, earlier), earlier.resolved);
}

}  // namespace
}  // namespace isleplan
