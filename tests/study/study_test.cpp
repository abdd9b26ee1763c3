#include "study/study.hpp"

#include <gmock/gmock.h>

#include "isleplan/model/errors.hpp"
#include "support/scratch_folder.hpp"

namespace isleplan {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsSubsetOf;
using testing::SizeIs;
using testing::UnorderedElementsAreArray;

std::string instance_of_lot(int lot) {
    return R"({"plants": [{"name": "p", "machines": ["m"]}], "parts": [{"name": "a", "lot": )" + std::to_string(lot) +
           R"(, "operations": [{"name": "x", "times": {"m": 2}}]}]})";
}

template <typename Range, typename Field>
std::vector<std::string> each(const Range& items, Field field) {
    std::vector<std::string> texts;
    for (const auto& item : items) texts.push_back(item.*field);
    return texts;
}

std::vector<std::string> ids(const std::vector<StudyRun>& runs) { return each(runs, &StudyRun::id); }

class StudyFile : public testing::Test {
protected:
    StudyFile() {
        put("a.json", instance_of_lot(1));
        put("b1.json", instance_of_lot(2));
        put("b2.json", instance_of_lot(3));
    }

    /// The folder's name would be a pattern, if it were taken for one.
    void put(const std::string& name, const std::string& text) const { folder.write("[my] 연구/" + name, text); }

    Study read(const std::string& text) const {
        put("s.toml", text);
        return read_study(folder / "[my] 연구/s.toml");
    }

    std::string fault(const std::string& text) const {
        try {
            (void)read(text);
        } catch (const InputError& error) {
            return error.what();
        }
        return "no fault";
    }

    test::ScratchFolder folder;
    const std::string on_a = "instances = 'a.json'\n";
};

TEST_F(StudyFile, CrossesInstancesSeedsAndTheGrid) {
    const Study study = read(R"(instances = ["b*.json", "a.json", "b1.json"]
                                seeds = 3
                                [fixed]
                                algorithm = "ga"
                                [vary]
                                population = [10, 20]
                                mutation_rate = [0.1, 0.5])");
    EXPECT_THAT(each(study.instances, &StudyInstance::name), ElementsAre("b1", "b2", "a"));
    EXPECT_THAT(study.seeds, ElementsAre(1, 2, 3));
    EXPECT_THAT(each(study.configurations, &Configuration::name),
                ElementsAre("population=10 mutation-rate=0.1", "population=10 mutation-rate=0.5",
                            "population=20 mutation-rate=0.1", "population=20 mutation-rate=0.5"));
    EXPECT_EQ(study.configurations[2].options,
              Options({{"algorithm", "ga"}, {"population", 20}, {"mutation-rate", 0.1}}));
    EXPECT_THAT(runs_of_shard(study, {}), SizeIs(36));
}

TEST_F(StudyFile, CellsThatCannotDifferCountOnce) {
    const Study study = read(on_a + R"([fixed]
                                       islands = 4
                                       [vary]
                                       topology = ["isolated", "ring"]
                                       migration-interval = [5, 50]
                                       [[configuration]]
                                       name = "four"
                                       [[configuration]]
                                       name = "one"
                                       islands = 1
                                       instances = ["b1.json"])");
    EXPECT_THAT(each(study.configurations, &Configuration::name),
                ElementsAre("four topology=isolated", "four topology=ring migration-interval=5",
                            "four topology=ring migration-interval=50", "one"));
    EXPECT_THAT(study.configurations[0].cells, SizeIs(2));
    EXPECT_THAT(study.configurations[3].cells, SizeIs(4));
    ASSERT_THAT(study.runs, SizeIs(4));
    EXPECT_EQ(study.label(study.runs[3]), "b1, one, seed 1");
}

TEST_F(StudyFile, ARunSharedByTwoConfigurationsIsDoneOnce) {
    const Study study =
        read(on_a + "[[configuration]]\nname = 'x'\n[[configuration]]\nname = 'y'\ninstances = '*.json'");
    EXPECT_THAT(study.runs, SizeIs(4));
    EXPECT_THAT(runs_of_shard(study, {}), SizeIs(3));
}

TEST_F(StudyFile, AnIdFollowsContentAndWhatMatters) {
    const auto id = [&](const std::string& text) { return read(text).runs.at(0).id; };
    const std::string plain = id(on_a);
    put("renamed.json", instance_of_lot(1));
    EXPECT_EQ(id("instances = 'renamed.json'"), plain);
    EXPECT_EQ(id(on_a + "[fixed]\nthreads = 3\nislands = 1"), plain);
    EXPECT_NE(id(on_a + "seeds = [2]"), plain);
    EXPECT_NE(id(on_a + "[fixed]\ngenerations = 7"), plain);

    const std::string on_edges = on_a + "[fixed]\nislands = 2\ntopology = 'file:edges.txt'";
    put("edges.txt", "0 1\n");
    const std::string one_way = id(on_edges);
    put("edges.txt", "1 0\n");
    EXPECT_NE(id(on_edges), one_way);

    put("a.json", instance_of_lot(9));
    EXPECT_NE(id(on_a), plain);
}

TEST_F(StudyFile, AGrownGridKeepsItsIds) {
    const Study small = read(on_a + "seeds = 2\n[fixed]\npopulation = 20");
    const Study grown = read("instances = '*.json'\nseeds = 5\n[vary]\npopulation = [10, 20]");
    EXPECT_THAT(ids(small.runs), IsSubsetOf(ids(grown.runs)));
}

TEST_F(StudyFile, ShardsCoverTheGridOnceAndEvenly) {
    const Study study = read("instances = '*.json'\nseeds = 4\n[vary]\npopulation = [10, 20]");
    for (const int count : {1, 2, 5, 24, 30}) {
        std::vector<std::string> covered;
        for (int index = 0; index < count; ++index) {
            const std::vector<std::string> share = ids(runs_of_shard(study, {index, count}));
            EXPECT_NEAR(static_cast<double>(share.size()), 24.0 / count, 0.99);
            covered.insert(covered.end(), share.begin(), share.end());
        }
        EXPECT_THAT(covered, UnorderedElementsAreArray(ids(study.runs)));
    }
}

TEST_F(StudyFile, EachFaultIsToldWithItsLine) {
    const std::vector<std::pair<std::string, std::string>> cases{
        {"sedes = 3", "line 2: unknown key \"sedes\"; did you mean \"seeds\"?"},
        {"islands = 3", "line 2: unknown key \"islands\"; options go under"},
        {"seeds = 0", "line 2: seeds: found \"0\""},
        {"seeds = 2.5", "line 2: seeds: found \"2.5\""},
        {"seeds = []", "line 2: seeds: the list is empty"},
        {"seeds = [1, -1]", "line 2: seeds: found \"-1\""},
        {"seeds = [4, 4]", "line 2: seeds: 4 is listed twice"},
        {"fixed = 3", "line 2: found \"3\", expected a table"},
        {"[fixed]\npopulaton = 3", "did you mean \"population\"?"},
        {"[fixed]\npopulation = [3, 4]", "line 3: \"population\": found a list"},
        {"[fixed]\nout = 'run.h5'", "line 3: out: is for a single run"},
        {"[vary]\nseed = [1, 2]", "line 3: seeds are given by `seeds`"},
        {"[vary]\nmutation-rate = [0.5,\n1.5]", "line 4: mutation-rate"},
        {"[vary]\nelite = []", "line 3: \"elite\": the list is empty"},
        {"[vary]\nelite = [1, 1]", "line 3: elite: \"1\" is listed twice"},
        {"[fixed]\nelite = 1\n[vary]\nelite = [1, 2]", "line 3: elite: is also in [vary]"},
        {"[fixed]\nmigrants = 5\n[vary]\npopulation = [9, 4]", "line 3: migrants: found 5"},
        {"[fixed]\nislands = 2\ntopology = 'file:absent.txt'", "absent.txt"},
        {"[[configuration]]\nelite = 1", "line 2: this configuration needs a `name`"},
        {"[[configuration]]\nname = 'x'\n[[configuration]]\nname = 'x'", "line 4: two configurations are named"},
        {"[[configuration]]\nname = 'x'\ninstances = ['c*.json']", "line 4: instances: no file matches"},
        {"seeds = 1000000\n[vary]\nelite = [1, 2]", "its grid has 2000000 runs"},
    };
    for (const auto& [text, message] : cases) {
        EXPECT_THAT(fault(on_a + text), AllOf(HasSubstr("s.toml"), HasSubstr(message)));
    }
    EXPECT_THAT(fault("seeds = 2"), HasSubstr("`instances` is missing"));
}

TEST_F(StudyFile, FaultsComeTogether) {
    EXPECT_THAT(fault(on_a + "seeds = 0\n[fixed]\nelite = -1"), AllOf(HasSubstr("line 2"), HasSubstr("line 4")));
    put("b1.json", "{");
    put("b2.json", "{}");
    EXPECT_THAT(fault("instances = '*.json'"), AllOf(HasSubstr("b1.json"), HasSubstr("b2.json")));
}

TEST_F(StudyFile, ARaceNeedsRunsThatCompare) {
    const std::string race = on_a + "race = true\n";
    EXPECT_TRUE(read(race).race);
    EXPECT_FALSE(read(on_a + "race = false").race);
    EXPECT_THAT(fault(on_a + "race = 5"), HasSubstr("line 2: race: found \"5\", expected true or false"));
    EXPECT_THAT(fault(on_a + "[fixed]\nrace = true"), HasSubstr("line 3: `race` belongs above the first table"));
    EXPECT_THAT(fault(race + "vary.objective = ['makespan', 'flow-time']"), HasSubstr("different objectives"));
    EXPECT_THAT(fault(race + "configuration = [{name = 'x'}, {name = 'y', instances = 'b1.json'}]"),
                HasSubstr("need the same instances"));
}

}  // namespace
}  // namespace isleplan
