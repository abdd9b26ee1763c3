#include <gmock/gmock.h>

#include <algorithm>
#include <filesystem>

#include "isleplan/formats/instance_file.hpp"
#include "isleplan/model/generator.hpp"
#include "model/limits.hpp"
#include "support/input_faults.hpp"
#include "support/random_instance.hpp"

namespace isleplan {
namespace {

using test::Says;
using test::with;
using testing::ElementsAre;

const std::string clean = R"({
  "version": 1,
  "unit_load": 15,
  "plants": [{"name": "dock", "machines": ["laser", "brake"], "transport": [[0, 4], [9, 0]]},
             {"name": "ridge", "machines": ["punch"]}],
  "plant_transport": 80,
  "parts": [
    {"name": "panel", "lot": 60, "operations": [
      {"name": "2", "times": {"laser": 8, "punch": 2}},
      {"name": "fold", "times": {"brake": 3}, "after": ["2"]}]},
    {"name": "pin", "operations": [{"name": "cut", "times": {"laser": 1}}]}],
  "setup": {"mode": "attached", "times": [[0, 13, 1], [29, 0, 1], [2, 2, 0]]}
})";

Instance read(const std::string& text) { return parse_instance(text, "dir/shop.json").instance; }

std::string fault(const std::string& text) {
    return test::fault_of([&] { return read(text); });
}

std::string fault(const std::string& old, const std::string& replacement) {
    return fault(with(clean, old, replacement));
}

std::ptrdiff_t lines(const std::string& text) { return 1 + std::ranges::count(text, '\n'); }

TEST(Json, FillsInTheDefaults) {
    const Instance instance = read(with(clean, R"("unit_load": 15,)", ""));
    EXPECT_EQ(instance.name, "shop");
    EXPECT_THAT(instance.parts, ElementsAre(Part{"panel", 60, 60, 0, 0, 2}, Part{"pin", 1, 1, 0, 2, 1}));
    EXPECT_THAT(instance.families, ElementsAre("2", "fold", "cut"));
    EXPECT_EQ(instance.setup(0, 1, 0), 29);
}

TEST(Json, ReadsWhatPandasAndMatlabWrite) {
    const std::vector<std::pair<std::string, std::string>> spellings{
        {"60", "60.0"},
        {"60", R"("60")"},
        {"60", R"(" 60.0 ")"},
        {"60", "6e1"},
        {"60", "600E-1"},
        {"[29, 0, 1]", R"([29.0, "0", 1e0])"},
        {R"("version": 1)", R"("$schema": "instance.schema.json", "version": 1.0)"},
        {R"("name": "2")", R"("name": 2)"},
        {R"(["2"])", "[2]"},
        {R"(["2"])", "[2.0]"},
        {R"(["2"])", R"("2")"},
        {R"(["2"])", "2"},
        {R"(["punch"])", R"("punch")"},
        {R"("name": "cut")", R"("name": "cut", "after": null, "family": null)"},
        {R"([{"name": "cut", "times": {"laser": 1}}])", R"({"name": "cut", "times": {"laser": 1}})"},
        {R"({"laser": 8, "punch": 2})", R"({"punch": 2, "laser": 8})"},
    };
    for (const auto& [plain, spelled] : spellings) EXPECT_EQ(read(with(clean, plain, spelled)), read(clean)) << spelled;
}

TEST(Json, ReadsLargeNumbersExactly) {
    EXPECT_EQ(read(with(clean, "80", "1125899906842625.0")).plant_transport(0, 1), (Time{1} << 50) + 1);
    EXPECT_THAT(fault("80", "1125899906842625.01"), Says("limit is 2^53", "last decimal place"));
    for (const char* huge : {"9007199254740993", "9007199254740993.0", "18446744073709551615", "1e30"}) {
        EXPECT_THAT(fault("80", huge), Says("plant_transport", huge, "limit is 2^53"));
    }
    EXPECT_THAT(fault("80", "1e999"), Says("line 6", "overflow"));
    EXPECT_THAT(fault("60", "9000000000000000"), Says("horizon"));
}

TEST(Json, CountsDecimalTimesInTheLargestTickThatFits) {
    const Instance instance = read(with(with(clean, "80", "0.25"), "29", R"("2.50")"));
    EXPECT_EQ(instance.decimals, 2);
    EXPECT_EQ(instance.plant_transport(0, 1), 25);
    EXPECT_THAT(instance.setup_times.cells(), ElementsAre(0, 1300, 100, 250, 0, 100, 200, 200, 0));
    EXPECT_EQ(instance.operations[1].alternatives[0].unit_time, 300);
    EXPECT_EQ(read(instance_to_json(instance)), instance);
    EXPECT_EQ(read(with(clean, "80", "1e-6")).decimals, 6);
    EXPECT_THAT(fault(with(with(clean, "80", "1e-6"), "29", "1e12")), Says("1000000000000", "6 decimal", "limit"));
    EXPECT_THAT(fault("60", "2.5"), Says("lot", "whole number"));
}

TEST(Json, ReadsTheListedOrderAndAFirstSetup) {
    const std::string unordered = with(clean, R"(, "after": ["2"])", "");
    EXPECT_EQ(read(with(unordered, R"("lot")", R"("in_order": true, "lot")")), read(clean));
    EXPECT_EQ(read(with(unordered, R"("lot")", R"("in_order": false, "lot")")), read(unordered));
    EXPECT_THAT(fault(R"("lot")", R"("in_order": "yes", "lot")"), Says("in_order", "true or false"));
    EXPECT_EQ(read(with(clean, R"("mode")", R"("initial": {"laser": "fold"}, "mode")")).setup(0, none, 0), 29);
    EXPECT_THAT(fault(R"("mode")", R"("initial": {"laser": "flod"}, "mode")"), Says("setup.initial.laser", "fold"));
}

TEST(Json, SuggestsTheNearestKeyOrName) {
    EXPECT_THAT(fault(R"("after")", R"("afetr")"),
                Says("dir/shop.json: parts[0].operations[1].afetr", "unknown key", R"(did you mean "after"?)"));
    EXPECT_THAT(fault(R"("brake": 3)", R"("Brake": 3)"),
                Says("parts[0].operations[1].times", R"(unknown machine "Brake")", R"(did you mean "brake"?)"));
    EXPECT_THAT(fault(R"("name": "2")", R"("name": "2", "after": "flod")"),
                Says(R"(unknown operation "flod")", R"(did you mean "fold"?)"));
    EXPECT_THAT(fault(R"("version": 1)", R"("available_from": {"lasr": 3})"), Says("available_from", "laser"));
    EXPECT_THAT(fault(R"("mode": "attached")", R"("by_machine": {"brak": 3})"), Says("setup.by_machine", "brake"));
}

TEST(Json, RefusesDuplicates) {
    EXPECT_THAT(fault(R"("lot": 60)", R"("lot": 60, "lot": 4)"), Says("parts[0].lot", "duplicate key"));
    EXPECT_THAT(fault(R"("brake": 3)", R"("brake": 3, "brake": 4)"), Says("times.brake", "duplicate key"));
    EXPECT_THAT(fault("ridge", "dock"), Says("plants[1]: duplicate name", "plants[0]"));
    EXPECT_THAT(fault(R"(["punch"])", R"(["punch", "brake"])"), Says("plants[1].machines[1]: duplicate name"));
    EXPECT_THAT(fault("pin", "panel"), Says("parts[1]: duplicate name"));
    EXPECT_THAT(fault(R"(["2"])", R"(["2", 2])"), Says("after: duplicate name"));
    EXPECT_THAT(fault(R"("name": "fold")", R"("name": "2")"),
                Says(R"(parts[0].operations[1]: duplicate name "2", already given to parts[0].operations[0])"));
}

TEST(Json, RefusesImpossiblePrecedences) {
    EXPECT_THAT(fault(R"("name": "2")", R"("name": "2", "after": ["fold"])"), Says(R"(cycle: "2" -> "fold" -> "2")"));
    EXPECT_THAT(fault(R"(["2"])", R"(["cut"])"), Says("operations[1].after", R"(of part "pin")", "same part"));
}

TEST(Json, RefusesWrongValues) {
    EXPECT_THAT(fault(R"({"brake": 3})", "{}"), Says("operations[1].times", R"("fold" has no machine)"));
    EXPECT_THAT(fault(R"("brake": 3)", R"("brake": -3)"), Says("times.brake", "negative number -3", "0 or more"));
    EXPECT_THAT(fault("29", "-29"), Says("setup.times[1][0]", "negative"));
    EXPECT_THAT(fault(R"("brake": 3)", R"("brake": 0.1234567)"),
                Says("times.brake", R"("0.1234567")", "6 decimal places"));
    EXPECT_THAT(fault("60", "0"), Says("parts[0].lot", "found 0, expected 1 or more"));
    EXPECT_THAT(fault("15", "0"), Says(": unit_load", "found 0, expected 1 or more"));
    EXPECT_THAT(fault("60", R"("1,000")"), Says("thousands separator"));
    EXPECT_THAT(fault("60", R"("many")"), Says(R"(found "many", expected a count)"));
    EXPECT_THAT(fault("60", "null"), Says("parts[0].lot", "found null"));
    EXPECT_THAT(fault("60", "true"), Says("found true"));
    EXPECT_THAT(fault("60", "[60]"), Says("found a list"));
    EXPECT_THAT(fault("attached", "ahead"), Says("setup.mode", "ahead", "detached"));
    EXPECT_THAT(fault(R"("version": 1)", R"("version": 2)"), Says("only version 1"));
    EXPECT_THAT(fault(R"("name": "pin", )", ""), Says("parts[1]", "no name"));
    EXPECT_THAT(fault("pin", R"(p\u0000n)"), Says("control character"));
}

TEST(Json, RefusesTablesOfTheWrongSize) {
    EXPECT_THAT(fault("[9, 0]", "[9]"), Says("plants[0].transport[1]", "found 1 number, expected 2"));
    EXPECT_THAT(fault(", [2, 2, 0]", ""), Says("setup.times", "found 2 rows, expected 3", "operation"));
    EXPECT_THAT(fault("80", "[]"), Says("plant_transport", "found 0 rows, expected 2"));
    EXPECT_THAT(fault("80", "[0, 80]"), Says("plant_transport[0]", "expected a row"));
}

TEST(Json, NeedsTheFamiliesListedForAMatrix) {
    const std::string with_family = with(clean, R"("name": "cut")", R"("name": "cut", "family": "small")");
    EXPECT_THAT(fault(with_family), Says("setup.times", "needs setup.families"));
    const std::string listed = with(with_family, R"("mode")", R"("families": ["small", "fold", 2], "mode")");
    EXPECT_EQ(read(listed).setup(0, 1, 2), 29);
    EXPECT_THAT(fault(with(listed, "small", "smal")), Says("operations[0].family", R"(did you mean "small"?)"));
    EXPECT_THAT(read(with(with_family, "[[0, 13, 1], [29, 0, 1], [2, 2, 0]]", "4")).families,
                ElementsAre("2", "fold", "small"));
}

TEST(Json, ReportsSeveralFaultsTogetherAndEachOnce) {
    std::string text = with(clean, "unit_load", "unitload");
    text = with(with(with(text, "60", "0"), "13", "-1.3"), R"("brake": 3)", R"("oven": 3)");
    const std::string message = fault(text);
    EXPECT_THAT(message, Says("unitload", "lot", "1.3", "oven"));
    EXPECT_EQ(lines(message), 4);
    EXPECT_EQ(lines(fault(R"(["laser",)", R"(["lase",)")), 1);
}

TEST(Json, RefusesEveryTruncation) {
    EXPECT_THAT(fault(" \n"), Says("shop.json", "empty"));
    for (std::size_t size = 1; size < clean.size(); ++size) {
        ASSERT_THAT(fault(clean.substr(0, size)), Says("shop.json: line ", "truncated")) << size;
    }
}

TEST(Json, PointsAtAFaultOfSyntax) {
    EXPECT_THAT(fault("80,", "80"), Says("line 7", "not valid JSON"));
    EXPECT_THAT(fault("80", "NaN"), Says("line 6, column 22", R"("NaN,")"));
    EXPECT_THAT(fault(clean + "\n{}"), Says("line 14", "end of input"));
    EXPECT_THAT(fault("// week 3\n" + clean + "/* cut"), Says("line 14", "truncated"));
    EXPECT_THAT(fault("[1]"), Says("found a list, expected an instance"));
}

TEST(Json, RefusesWhatIsPastALimit) {
    EXPECT_THAT(fault(R"({"note": )" + std::string(100'000, '[')), Says("nesting", "32"));
    std::string operations;
    for (int left = limits::operations; left > 0; --left) operations += "{},";
    EXPECT_THAT(fault(R"({"parts": [{"operations": [)" + operations + "{}]}]}"), Says("1000001 operations", "limit"));
    std::string machines;
    for (int id = 0; id < limits::machines; ++id) machines += std::to_string(id) + ",";
    EXPECT_THAT(fault(R"(["punch"])", "[" + machines + R"("punch"])"), Says("10003 machines", "limit is 10000"));
}

TEST(Json, ReadsBackWhatItWrote) {
    for (std::uint64_t seed = 0; seed < 300; ++seed) {
        const Instance instance = seed % 10 == 0 ? generate_instance({.parts = 3, .seed = seed})
                                                 : test::random_instance(seed, {.time_scale = Time{1} << (seed % 40)});
        ASSERT_EQ(read(instance_to_json(instance)), instance) << seed;
    }
}

TEST(Json, ReadsBackAnyName) {
    Instance instance = read(clean);
    instance.name = "";
    instance.note = "two\nlines\t\x01";
    instance.machines[0].name = R"(선반 "1" \ {[)";
    instance.machines[0].available_from = 3;
    instance.parts[0].name = "007";
    EXPECT_EQ(read(instance_to_json(instance)), instance);
}

TEST(Json, TakesNoBrokenBytesFromTheFileName) {
    EXPECT_EQ(parse_instance(clean, "caf\xe9.JSON").instance.name, "caf?");
}

TEST(Json, ReadsEveryShippedInstance) {
    int count = 0;
    for (const auto& entry : std::filesystem::recursive_directory_iterator(ISLEPLAN_INSTANCES)) {
        if (entry.path().extension() != ".json") continue;
        const Instance instance = read_instance(entry.path()).instance;
        EXPECT_EQ(read(instance_to_json(instance)), instance) << entry;
        ++count;
    }
    EXPECT_GE(count, 18);
}

}  // namespace
}  // namespace isleplan
