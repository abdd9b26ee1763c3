#include <gmock/gmock.h>

#include "isleplan/formats/instance_file.hpp"
#include "support/input_faults.hpp"

namespace isleplan {
namespace {

using test::Says;
using test::with;
using testing::ElementsAre;
using testing::IsEmpty;
using testing::Not;

const std::string fjsp = "2 3 1.67\n2  2 1 5 3 4  1 2 7\n1  2 3 9 2 8\n";
const std::string setups_by_job = "\n0 1\n2 0\n0 3\n4 0\n0 5\n6 0\n";
const std::string jsp = "2 3\n0 10 1 11 2 12\n2 20 0 21 1 0\n";
const std::string openshop = "2 3\n10 11 12\n20 21 22\n";
const std::string sop =
    "NAME: tiny\nTYPE: SOP\nCOMMENT: three nodes\nDIMENSION: 3\nEDGE_WEIGHT_TYPE: EXPLICIT\n"
    "EDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION\n3\n0 4 99\n-1 0 6\n-1 -1 0\nEOF\n";

Instance read_layout(const std::string& text, std::string_view expected_layout) {
    const LoadedInstance loaded = parse_instance(text, "shop.txt");
    EXPECT_EQ(loaded.format, expected_layout);
    EXPECT_EQ(parse_instance(text, "shop.txt", expected_layout).instance, loaded.instance);
    return loaded.instance;
}

std::string layout_fault(const std::string& text, std::string_view layout = {}) {
    return test::fault_of([&] { return parse_instance(text, "shop.txt", layout); });
}

TEST(Fjsp, IsAChainForEachJob) {
    const Instance instance = read_layout(fjsp, "fjsp");
    EXPECT_THAT(instance.parts, ElementsAre(Part{"J1", 1, 1, 0, 0, 2}, Part{"J2", 1, 1, 0, 2, 1}));
    EXPECT_THAT(instance.operations,
                ElementsAre(Operation{"J1-O1", 0, 0, {{0, 5}, {2, 4}}, {}}, Operation{"J1-O2", 0, 1, {{1, 7}}, {0}},
                            Operation{"J2-O1", 1, 2, {{1, 8}, {2, 9}}, {}}));
    EXPECT_EQ(instance.machines[0].name, "M1");
}

TEST(Fjsp, TellsMachinesFromZeroAndKeepsTheirNumbers) {
    const LoadedInstance loaded = parse_instance("2 3\n2 2 0 5 2 4 1 1 7\n1 2 2 9 1 8\n", "shop.txt");
    EXPECT_EQ(loaded.description, "flexible job shop, machines from 0");
    EXPECT_EQ(loaded.instance.operations, read_layout(fjsp, "fjsp").operations);
    EXPECT_EQ(loaded.instance.machines[0].name, "M0");
}

TEST(Fjsp, KeepsMachinesThatAreNeverUsed) {
    EXPECT_EQ(read_layout(with(fjsp, "2 3", "2 9"), "fjsp").machine_count(), 9);
}

TEST(Fjsp, IgnoresHowTheNumbersAreLaidOut) {
    const std::string untidy =
        "# by hand\n\n 2\t3\t1,67 # flexibility\r\n2\n 2 1 5.0 3 4\n\n 1 2\u00a07\n1 2 3 9 2 +8# last";
    EXPECT_EQ(read_layout(untidy, "fjsp"), read_layout(fjsp, "fjsp"));
}

TEST(Fjsp, NamesTheLineOfEachWrongValue) {
    EXPECT_THAT(layout_fault(with(with(fjsp, " 7", " 2x5"), " 9", " -9")),
                Says("shop.txt: line 2, job 1 of 2", R"("2x5")", "a time", "line 3", "negative", "read as fjsp"));
    EXPECT_THAT(layout_fault(with(fjsp, "3 9", "4 9")), Says("line 3", "found 4, expected a machine from 1 to 3"));
    EXPECT_THAT(layout_fault(with(fjsp, "3 9", "0 9")), Says("line 3", "found 0, expected a machine from 1 to 3"));
    EXPECT_THAT(layout_fault(with(fjsp, "3 9", "2 9")), Says("line 3", "duplicate machine 2"));
    EXPECT_THAT(layout_fault(with(fjsp, "1 2 7", "0")), Says("line 2", "found 0, expected a count of alternatives"));
}

TEST(Fjsp, TakesDecimalTimes) {
    const Instance instance = read_layout(with(fjsp, " 7", " 4.25") + with(setups_by_job, "3", "0.5"), "fjsp-sdst");
    EXPECT_EQ(instance.decimals, 2);
    EXPECT_THAT(instance.operations[0].alternatives, ElementsAre(Alternative{0, 500}, Alternative{2, 400}));
    EXPECT_EQ(instance.operations[1].alternatives[0].unit_time, 425);
    EXPECT_EQ(instance.setup(1, 1, 2), 50);
}

TEST(Fjsp, TakesAReleaseADueDateAndAWeightAfterEachJob) {
    const std::string text = with(with(fjsp, " 7", " 7 0 12 2"), " 8", " 8 3 15 0");
    EXPECT_THAT(read_layout(text, "fjsp").parts,
                ElementsAre(Part{"J1", 1, 1, 0, 0, 2, 12, 2}, Part{"J2", 1, 1, 3, 2, 1, 15, 0}));
    EXPECT_THAT(layout_fault(with(text, " 3 15 0", "")), Says("line 3", "due date"));
}

TEST(Fjsp, RefusesLeftovers) {
    EXPECT_THAT(layout_fault(fjsp + "5\n"), Says("line 4", "leftover"));
    EXPECT_THAT(layout_fault(with(fjsp, " 7", " 7 1")), Says("line 2", "leftover"));
    EXPECT_THAT(layout_fault(fjsp + setups_by_job, "fjsp"), Says("line 5", "leftover"));
}

TEST(Fjsp, RefusesDialectsThatALenientReaderWouldMisread) {
    const std::string dense_matrix = "2\n2\n1 1\n5 0\n3 4\n";
    EXPECT_THAT(layout_fault(dense_matrix), Says("dense matrix", "does not read", "json, fjsp"));
    EXPECT_THAT(layout_fault(dense_matrix + "7\n"), Says("line 1", "jobs and machines in one line"));
}

TEST(FjspSdst, HasADetachedMatrixOverJobsForEachMachine) {
    const Instance instance = read_layout(fjsp + setups_by_job, "fjsp-sdst");
    EXPECT_EQ(instance.setup_mode, SetupMode::detached);
    EXPECT_THAT(instance.families, ElementsAre("J1", "J2"));
    EXPECT_EQ(instance.setup(1, 1, 2), 3);
    EXPECT_EQ(instance.setup(2, 2, 0), 6);
}

TEST(FjspSdst, OrOverOperations) {
    const std::string matrix = "0 1 2\n3 4 5\n6 7 8\n";
    const Instance instance = read_layout(fjsp + matrix + with(matrix, "5", "50") + matrix, "fjsp-sdst");
    EXPECT_EQ(instance.setup(1, 1, 2), 50);
    EXPECT_EQ(instance.setup(2, 2, 0), 6);
    // As many numbers as matrices over jobs would have.
    EXPECT_THAT(layout_fault(fjsp + matrix + "0 1 2\n", "fjsp-sdst"), Says("line 4", "leftover"));
    EXPECT_THAT(layout_fault(fjsp + matrix), Says("found 9 more numbers", "27", "12"));
}

TEST(Jsp, HasOneMachineForEachOperation) {
    const Instance instance = read_layout(jsp, "jsp");
    EXPECT_EQ(instance.operations[3], (Operation{"J2-O1", 1, 3, {{2, 20}}, {}}));
    EXPECT_EQ(instance.operations[5], (Operation{"J2-O3", 1, 5, {{1, 0}}, {4}}));
    EXPECT_EQ(read_layout("#+++\n# instance tiny\n" + jsp, "jsp"), instance);
}

TEST(Jsp, TakesJobsOfAnyLengthThatReturnToAMachine) {
    const Instance instance = read_layout("3 3\n0 13 1 21 2 8\n1 17 0 11\n2 19 0 7 2 6 1 9\n", "jsp");
    EXPECT_EQ(instance.parts[1].operation_count, 2);
    EXPECT_EQ(instance.operations[7], (Operation{"J3-O3", 2, 7, {{2, 6}}, {6}}));
    const std::string marked = "3 3\n0 13 1 21\n2 8 -1 -1\n1 17 0 11 -1 -1 -1 -1\n2 19 0 7 2 6 1 9 -1 -1\n";
    EXPECT_EQ(read_layout(marked, "jsp"), instance);
    EXPECT_THAT(layout_fault(with(marked, "9 -1 -1", "9")), Says("job 3 of 3", "-1 -1", "truncated"));
}

TEST(Jsp, WarnsOfOneShortJobAmongFullOnes) {
    EXPECT_THAT(parse_instance(with(jsp, " 1 0\n", "\n"), "shop.txt").warnings,
                ElementsAre(Says("shop.txt", "job 2 has 2 operations", "missing")));
}

TEST(Jsp, IsNoOpenShopWhenCutInHalf) {
    EXPECT_THAT(layout_fault("2 3\n0 10 1 11 2 12\n"), Says("job 2 of 2", "truncated", "read as jsp"));
}

TEST(Openshop, HasNoPrecedences) {
    const Instance instance = read_layout(openshop, "openshop");
    EXPECT_EQ(instance.operations[4], (Operation{"J2-O2", 1, 4, {{1, 21}}, {}}));
    for (const Operation& operation : instance.operations) EXPECT_THAT(operation.after, IsEmpty());
}

const std::string taillard_title = "Nb of jobs, Nb of Machines, Time seed, Machine seed\n 2 3 840612802 398197754\n";
const std::string taillard_blocks = "Times\n10 11 12\n20 21 22\nMachines\n1 2 3\n3 1 2\n";

TEST(Taillard, HasAMatrixOfTimesAndOneOfMachines) {
    const Instance instance = read_layout(taillard_title + taillard_blocks, "taillard");
    EXPECT_EQ(instance.operations[4], (Operation{"J2-O2", 1, 4, {{0, 21}}, {3}}));
    EXPECT_EQ(read_layout("2 3\n10 11 12\n20 21 22\n1 2 3\n3 1 2\n", "taillard"), instance);
    EXPECT_THAT(layout_fault(taillard_title + with(taillard_blocks, "3 1 2", "4 1 2")), Says("line 8", "found 4"));
}

TEST(Taillard, IsNoFlowShopWhenCutInHalf) {
    EXPECT_THAT(layout_fault(with(taillard_title, "2 3", "2 2") + "Times\n10 11\n20 21\n"), Says("truncated"));
}

TEST(Taillard, MayBeCopiedFromAWebPage) {
    EXPECT_EQ(read_layout(with(taillard_title, " of ", "\u00a0of\u00a0") + taillard_blocks, "taillard"),
              read_layout(taillard_title + taillard_blocks, "taillard"));
}

TEST(Taillard, TellsOpenShopsAndFlowShopsByTheirTitles) {
    const std::string title = "number of jobs, number of machines, initial seed\n 2 3 873654221\nprocessing times :\n";
    const Instance open = read_layout(title + "10 11 12\n20 21 22\nmachines :\n1 2 3\n3 1 2\n", "taillard");
    EXPECT_EQ(open.operations[4], (Operation{"J2-O2", 1, 4, {{0, 21}}, {}}));
    const Instance flow = read_layout(title + "10 20\n11 21\n12 22\n", "taillard");
    EXPECT_EQ(flow.operations[4], (Operation{"J2-O2", 1, 4, {{1, 21}}, {3}}));
}

TEST(Flowshop, TellsRowsFromColumnsByTheShape) {
    const Instance by_job = parse_instance(openshop, "shop.txt", "flowshop").instance;
    EXPECT_EQ(by_job.operations[4], (Operation{"J2-O2", 1, 4, {{1, 21}}, {3}}));
    EXPECT_EQ(read_layout("2 3\n10 20\n11 21\n12 22\n", "flowshop"), by_job);
    const LoadedInstance square = parse_instance("2 2\n5 6\n7 8\n", "shop.txt", "flowshop");
    EXPECT_EQ(square.instance.operations[1].alternatives[0].unit_time, 6);
    EXPECT_THAT(square.notes, testing::Contains(Says("square", "jobs")));
}

TEST(Layouts, KeepTheFirstReleasesReadingAndNameTheOther) {
    EXPECT_THAT(parse_instance(openshop, "shop.txt").warnings, ElementsAre(Says("as openshop", "--format flowshop")));
    EXPECT_THAT(parse_instance(openshop, "shop.txt", "openshop").warnings, IsEmpty());
}

TEST(FileOfMany, GivesAnInstanceByNameOrNumber) {
    const std::string text = "Two shops.\n+++\ninstance one\n+++\nThe first\n" + jsp + "+++\ninstance two\n+++\n" +
                             "The second\n" + with(jsp, "10", "15") + "+++\nEND OF DATA\n";
    const std::vector<LoadedInstance> all = parse_instances(text, "shop.txt");
    ASSERT_EQ(all.size(), 2);
    EXPECT_EQ(all[1].instance.name, "two");
    EXPECT_EQ(all[1].instance.operations[0].alternatives[0].unit_time, 15);
    EXPECT_EQ(parse_instance(text, "shop.txt", "", "TWO").instance, all[1].instance);
    EXPECT_EQ(parse_instance(text, "shop.txt", "", "1").instance, all[0].instance);
    EXPECT_THAT(layout_fault(text), Says("one, two", "--instance"));
    EXPECT_THAT(test::fault_of([&] { return parse_instances(with(text, "15", "x"), "shop.txt"); }), Says("line 14"));
}

TEST(FileOfMany, NumbersTaillardsInstances) {
    const std::string one = taillard_title + taillard_blocks;
    const LoadedInstance second = parse_instance(one + with(one, "10 11", "15 11"), "shop.txt", "", "2");
    EXPECT_EQ(second.instance.name, "shop-2");
    EXPECT_EQ(second.instance.operations[0].alternatives[0].unit_time, 15);
}

TEST(Sop, IsOnePartWithTheCostsAsSetups) {
    const Instance instance = read_layout(sop, "sop");
    EXPECT_EQ(instance.operations[2], (Operation{"3", 0, 2, {{0, 0}}, {0, 1}}));
    EXPECT_THAT(instance.setup_times.cells(), ElementsAre(0, 4, 99, 0, 0, 6, 0, 0, 0));
    EXPECT_EQ(read_layout(with(with(with(sop, "\n3\n", "\n"), "EOF\n", ""), "TYPE: SOP", "type : sop"), "sop"),
              instance);
}

TEST(Sop, RefusesOtherProblemsAndWrongMatrices) {
    EXPECT_THAT(layout_fault(with(sop, "SOP", "ATSP")), Says("line 2", "ATSP", "expected SOP"));
    EXPECT_THAT(layout_fault(with(sop, "FULL_MATRIX", "UPPER_ROW")), Says("line 6", "expected FULL_MATRIX"));
    EXPECT_THAT(layout_fault(with(sop, "DIMENSION", "DIMENSON")), Says(R"(did you mean "DIMENSION"?)"));
    EXPECT_THAT(layout_fault(with(sop, "\n3\n", "\n4\n")), Says("line 8", "the dimension again"));
    EXPECT_THAT(layout_fault(with(sop, " 4 ", " -1 ")), Says(R"(cycle: "1" -> "2" -> "1")"));
    EXPECT_THAT(layout_fault(with(sop, " 6", " -2")), Says("line 10", "-2"));
    EXPECT_THAT(layout_fault(with(sop, "EOF", "7\nEOF")), Says("line 12", "leftover"));
}

/// The first job goes from 1 to 2 or through 3, where it takes 4 or 5; the second has 9 and 10 in any order.
const std::string ipps =
    "2 2 12\nout\n0 1\n1 (2,3)\n2 6\n3 (4, 5)\n4 6\n5 6\n6 7\n8 9 10\n9 11\n10 11\nin\n6 (2,4,5)\ninfo\n0 start\n"
    "1 2 1 5 2 6\n2 1 1 7\n3 supernode\n4 1 2 3\n5 1 1 2\n6 1 2 4\n7 end\n8 start\n9 1 1 8\n10 1 2 9\n11 end\n";

TEST(Ipps, HasAChoiceForEachFork) {
    const Instance instance = read_layout(ipps, "ipps");
    EXPECT_THAT(instance.choices,
                ElementsAre(Choice{"after node 1", 0, {{1}, {2, 3}}}, Choice{"after node 3", 0, {{2}, {3}}}));
    EXPECT_EQ(instance.operations[0], (Operation{"O1", 0, 0, {{0, 5}, {1, 6}}, {}}));
    EXPECT_THAT(instance.operations[3].after, ElementsAre(0));
    EXPECT_THAT(instance.operations[4].after, ElementsAre(1, 2, 3));
    EXPECT_EQ(instance.operations[6], (Operation{"O10", 1, 6, {{1, 9}}, {}}));
    EXPECT_THAT(read_layout(with(ipps, "(2,3)", "(2,3,6)"), "ipps").choices[0].branches[2], IsEmpty());
}

TEST(Ipps, RefusesGraphsThatAreNoJobs) {
    EXPECT_THAT(layout_fault(with(ipps, "0 1\n", "0 1 4\n")), Says("node 4", "from outside"));
    EXPECT_THAT(layout_fault(with(ipps, "6 7\n", "6 7 9\n")), Says("node 9", "two start nodes"));
    EXPECT_THAT(layout_fault(with(ipps, "8 9 10", "8 9")), Says("node 10", "no start node"));
    EXPECT_THAT(layout_fault(with(ipps, "6 7\n", "6 7 1\n")), Says("cycle"));
    EXPECT_THAT(layout_fault(with(ipps, "(2,3)", "(2,12)")), Says("line 4", "a node from 0 to 11"));
    EXPECT_THAT(layout_fault(with(ipps, "2 2 12", "3 2 12")), Says("2 start nodes", "3 jobs"));
    EXPECT_THAT(layout_fault(with(ipps, "11 end\n", "")), Says("truncated"));
}

const std::string wtsds =
    "Problem Instance: 1\nProblem Size: 2\nBegin Generator Parameters\nTau: 0.3\nEnd Generator Parameters\n"
    "Begin Problem Specification\nProcess Times:\n8\n7\nWeights:\n0\n3\nDuedates:\n20\n9\nSetup Times:\n"
    "-1\t0\t4\n-1\t1\t5\n0\t1\t6\n1\t0\t2\nEnd Problem Specification\n";

TEST(Wtsds, IsOneMachineWithAFirstSetup) {
    const Instance instance = read_layout(wtsds, "wtsds");
    EXPECT_THAT(instance.parts, ElementsAre(Part{"J1", 1, 1, 0, 0, 1, 20, 0}, Part{"J2", 1, 1, 0, 1, 1, 9, 3}));
    EXPECT_EQ(instance.setup(0, none, 1), 5);
    EXPECT_EQ(instance.setup(0, 0, 1), 6);
    EXPECT_EQ(instance.setup(0, 1, 0), 2);
    EXPECT_THAT(layout_fault(with(wtsds, "1\t0\t2\n", "")), Says("3 setups", "expected 4"));
    EXPECT_THAT(layout_fault(with(wtsds, "0\n3\n", "0\n3\n1\n")), Says("line 13", "Duedates"));
}

/// Operation 0 leads to the chain 1, 2 and to 3, which join in 4.
const std::string dag = "# a diamond\n5 5 2\n0 1\n1 2\n0 3\n2 4\n3 4\n2 0 6 1 9\n1 1 4\n1 0 5\n2 0 7 1 8\n1 1 3\n";

TEST(Dag, HasAPartForEachChain) {
    const std::string json = R"({"name": "shop", "plants": [{"name": "shop", "machines": ["M0", "M1"]}], "parts": [
        {"name": "C0", "operations": [{"name": "O0", "times": {"M0": 6, "M1": 9}}]},
        {"name": "C1", "in_order": true, "operations": [{"name": "O1", "times": {"M1": 4}, "needs": ["C0"]},
                                                        {"name": "O2", "times": {"M0": 5}}]},
        {"name": "C3", "operations": [{"name": "O3", "times": {"M0": 7, "M1": 8}, "needs": ["C0"]}]},
        {"name": "C4", "operations": [{"name": "O4", "times": {"M1": 3}, "needs": ["C1", "C3"]}]}]})";
    EXPECT_EQ(read_layout(dag, "dag"), read_layout(json, "json"));
}

TEST(Dag, TakesAJobAfterEachArcAndAnArcTwice) {
    EXPECT_EQ(read_layout(with(with(dag, "5 5 2", "5 6 2"), "\n1 2\n", "\n1 2 0\n1 2 0\n"), "dag"),
              read_layout(dag, "dag"));
}

TEST(Dag, CutsAChainThatIsTooLongForOnePart) {
    std::string text = "10002 10001 1\n";
    for (int id = 0; id < 10001; ++id) text += std::to_string(id) + " " + std::to_string(id + 1) + "\n";
    for (int id = 0; id < 10002; ++id) text += "1 0 5\n";
    const Instance instance = parse_instance(text, "shop.txt", "dag").instance;
    EXPECT_EQ(instance.parts.back().operation_count, 2);
    EXPECT_THAT(instance.operations[10000].needs, ElementsAre(0));
}

TEST(Dag, RefusesCyclesAndOperationsThatAreNotThere) {
    EXPECT_THAT(layout_fault(with(dag, "3 4\n", "4 0\n")), Says("cycle", "C1"));
    EXPECT_THAT(layout_fault("2 2 1\n0 1\n1 0\n1 0 5\n1 0 6\n", "dag"), Says("cycle", "C0"));
    EXPECT_THAT(layout_fault(with(dag, "3 4\n", "3 5\n")), Says("line 7, arc 5 of 5", "an operation from 0 to 4"));
    EXPECT_THAT(layout_fault(with(dag, "1 1 3\n", "")), Says("operation 4", "truncated", "read as dag"));
}

const std::string with_workers = "2 2 3\n2  1 1 2 1 5 3 6  2 1 1 2 4 2 1 3 7.5\n1  1 2 1 1 8\n";

TEST(WorkerTimes, GiveEachMachineItsWorkers) {
    const std::string json = R"({"name": "shop", "plants": [{"name": "shop", "machines": ["M1", "M2"]}],
        "workers": [{"name": "W1"}, {"name": "W2"}, {"name": "W3"}], "parts": [
        {"name": "J1", "in_order": true, "operations": [
            {"name": "J1-O1", "times": {"M1": {"W1": 5, "W3": 6}}},
            {"name": "J1-O2", "times": {"M1": {"W2": 4}, "M2": {"W3": 7.5}}}]},
        {"name": "J2", "operations": [{"name": "J2-O1", "times": {"M2": {"W1": 8}}}]}]})";
    EXPECT_EQ(read_layout(with_workers, "workers"), read_layout(json, "json"));
}

TEST(WorkerTimes, NameAWrongWorker) {
    EXPECT_THAT(layout_fault(with(with_workers, "1 1 8", "1 4 8")), Says("line 3", "a worker from 1 to 3"));
    EXPECT_THAT(layout_fault(with(with_workers, "3 6", "1 6"), "workers"), Says("line 2", "duplicate worker 1"));
    EXPECT_THAT(layout_fault(with(with_workers, "2 2 3", "2 2"), "workers"), Says("jobs, machines and workers"));
}

TEST(WorkerTimes, YieldToAnEarlierLayoutThatFits) {
    const std::string both = "1 3 3\n2 1 1 1 3 1 1 2 1 3 9\n";
    EXPECT_THAT(parse_instance(both, "shop.txt").warnings, ElementsAre(Says("as fjsp", "--format workers")));
    EXPECT_EQ(parse_instance(both, "shop.txt", "workers").instance.workers.size(), 3);
}

const std::string printing_shop = R"({"resources": [
    {"id": 1, "setup_size": [1, 6], "setup_color": 20, "setup_varnish": 300, "availability": [0, 700, 720, 900]},
    {"id": 2, "setup_size": [4, 2], "setup_color": 0, "setup_varnish": 0, "availability": [5, 50]}],
  "jobs": [{"id": 7, "priority": 0, "topology": [
    {"id": 1, "starting": 400, "release": 0, "overlap": 0.58, "size": 8, "color": 2, "varnish": 6,
     "resources": [1], "time": [50], "sucessors": [2]},
    {"id": 2, "starting": -1, "release": 9, "overlap": 1.0, "size": 4, "color": 3, "varnish": 6,
     "resources": [2, 1], "time": [14, 37], "sucessors": []}]}]})";

TEST(PrintingShop, HasAPartForEachOperationAndAFamilyForEachKindOfPrint) {
    const std::string json = R"({"name": "shop", "plants": [{"name": "shop", "machines": ["M1", "M2"]}],
        "calendars": [{"machines": ["M1"], "closed": [[700, 720]]}, {"machines": ["M2"], "closed": [[0, 5]]}],
        "parts": [
          {"name": "J7-O1", "hand_over": 0.58, "operations": [
            {"name": "O1", "times": {"M1": 50}, "family": "S8-C2-V6", "fixed": {"machine": "M1", "start": 400}}]},
          {"name": "J7-O2", "release": 9, "operations": [
            {"name": "O2", "times": {"M1": 37, "M2": 14}, "family": "S4-C3-V6", "needs": ["J7-O1"]}]}],
        "setup": {"mode": "detached", "unbroken": true, "families": ["first", "S4-C3-V6", "S8-C2-V6"],
                  "initial": {"M1": "first", "M2": "first"},
                  "by_machine": {"M1": [[0, 326, 326], [0, 0, 26], [0, 21, 0]],
                                 "M2": [[0, 4, 4], [0, 0, 2], [0, 4, 0]]}}})";
    EXPECT_EQ(read_layout(printing_shop, "ops"), read_layout(json, "json"));
}

TEST(PrintingShop, NamesThePlaceOfAFault) {
    const auto fault_with = [](const char* right, const char* wrong) {
        return layout_fault(with(printing_shop, right, wrong));
    };
    EXPECT_THAT(fault_with("[14, 37]", "[14]"), Says("jobs[0].topology[1]", "1 time for 2 resources"));
    EXPECT_THAT(fault_with(R"("sucessors": [2])", R"("sucessors": [3])"), Says("jobs[0]", "successor 3"));
    EXPECT_THAT(fault_with(R"("sucessors": [2])", R"("next": [2])"), Says("topology[0]", R"(no "sucessors")"));
    EXPECT_THAT(fault_with(R"("sucessors": [])", R"("sucessors": [1])"), Says("cycle", "J7-O1", "J7-O2"));
    EXPECT_THAT(fault_with(R"("starting": -1)", R"("starting": 5)"), Says("topology[1]", "fixed start"));
    EXPECT_THAT(fault_with("[5, 50]", "[50, 5]"), Says("resources[1]", "rising order"));
    EXPECT_THAT(fault_with("[4, 2]", "[4]"), Says("resources[1]", "two times"));
    EXPECT_THAT(fault_with("[4, 2]", "[4, -2]"), Says("resources[1].setup_size[1]", "found -2"));
    EXPECT_THAT(fault_with("[2, 1]", "[2, 3]"), Says("unknown machine", "M3"));
}

TEST(Layouts, AskForTheFormatWhenTwoFit) {
    const std::string both = "1 2\n1 1 1 5\n";
    EXPECT_THAT(layout_fault(both), Says("--format fjsp", "--format jsp"));
    EXPECT_EQ(parse_instance(both, "", "fjsp").instance.operation_count(), 1);
    EXPECT_EQ(parse_instance(both, "", "jsp").instance.operation_count(), 2);
}

TEST(Layouts, RefuseAnUnknownOne) {
    EXPECT_THAT(layout_fault(fjsp, "fjps"), Says("unknown format", R"(did you mean "fjsp"?)"));
    EXPECT_THAT(layout_fault("\nDear all,"), Says("line 2", "Dear", "json, fjsp, fjsp-sdst, jsp, openshop, sop"));
    EXPECT_THAT(layout_fault("# nothing\n"), Says("empty"));
}

TEST(Layouts, RefuseEveryTruncationBetweenWords) {
    for (const std::string& text :
         {fjsp, fjsp + setups_by_job, jsp, openshop, with(sop, "EOF\n", ""), dag, with_workers}) {
        for (std::size_t size = 0; size + 1 < text.size(); ++size) {
            const std::string start = text.substr(0, size);
            if ((text[size] != ' ' && text[size] != '\n') || start == fjsp || start + '\n' == fjsp) continue;
            ASSERT_THAT(layout_fault(start), Says("shop.txt")) << start;
        }
    }
}

TEST(Layouts, RefuseAHeaderThatPromisesTooMuch) {
    EXPECT_THAT(layout_fault("900000 10000\n1 2\n"), Says("promises too much"));
    EXPECT_THAT(layout_fault("2000000000 5\n1 2\n"), Says("line 1", "jobs from 1 to 1000000"));
    EXPECT_THAT(layout_fault(with(with(sop, ": 3", ": 10000"), "\n3\n", "\n")), Says("100000000 numbers", "promises"));
    EXPECT_THAT(layout_fault(with(sop, ": 3", ": 10001")), AllOf(Says("line 4", "limit"), Not(Says("memory"))));
}

}  // namespace
}  // namespace isleplan
