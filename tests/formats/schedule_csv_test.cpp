#include "isleplan/formats/schedule_csv.hpp"

#include <gmock/gmock.h>

#include "formats/csv_cell.hpp"
#include "formats/text_file.hpp"
#include "isleplan/formats/instance_file.hpp"
#include "support/input_faults.hpp"
#include "support/random_instance.hpp"
#include "support/random_schedule.hpp"

namespace isleplan {
namespace {

using test::Says;
using test::with;

const std::string clean_csv = "part,operation,machine,start,end\npanel,trim,선반,0,280\npanel,fold,brake,280,400\n";

/// Without their lines.
std::vector<ScheduleRow> read_rows(const std::string& text) {
    std::vector<ScheduleRow> rows = parse_schedule_csv(text, "plan.csv");
    for (ScheduleRow& row : rows) row.line = 0;
    return rows;
}

std::string csv_fault(const std::string& text) {
    return test::fault_of([&] { return read_rows(text); });
}

TEST(ScheduleCsv, HoldsThePapersTable6) {
    const std::string table6 = read_text_file(ISLEPLAN_INSTANCES "/table6.csv");
    for (const char* file : {ISLEPLAN_INSTANCES "/moon-5x21-fixed.json", ISLEPLAN_INSTANCES "/moon-5x21.json"}) {
        EXPECT_EQ(schedule_from_rows(read_instance(file).instance, read_rows(table6)).makespan(), 1363);
    }
}

TEST(ScheduleCsv, SurvivesASpreadsheet) {
    const std::vector<ScheduleRow> rows{{"panel", "trim", "선반", 0, 280}, {"panel", "fold", "brake", 280, 400}};
    const std::string quoted_and_reordered =
        "END, Start ,\"Machine\",Note,Operation,PART\n280.0,0,선반,\"a, \"\"b\"\"\nc\",trim,panel\n"
        "\"400\", 2.8E+02 ,\"brake\",, \"fold\" ,panel\n";
    for (const std::string& text : std::vector<std::string>{
             clean_csv,
             "sep=;\npart;operation;machine;start;end\npanel;trim;선반;0,0;280,00\npanel;fold;brake;280;400",
             "part\toperation\tmachine\tstart\tend\t\npanel\ttrim\t선반\t0\t280\tok\npanel\tfold\tbrake\t280\t400\t\n",
             quoted_and_reordered,
             "Plan for week 3; 12\" panels,,,,\n,,,,\n\n" + with(clean_csv, "\npanel,fold", "\n,,,,\n \npanel,fold") +
                 "\n",
             ",part,operation,machine,start,end\n0,panel,trim,선반,0,280\n# checked\n1,panel,fold,brake,280,400\n",
         }) {
        EXPECT_EQ(read_rows(text), rows) << text;
    }
}

TEST(ScheduleCsv, NamesTheLineAndColumnOfEachFault) {
    EXPECT_THAT(
        csv_fault(with(with(clean_csv, ",0,", ",-5,"), "400", "4.1234567")),
        Says("plan.csv: line 2, column start", "negative", "line 3, column end", "4.1234567", "6 decimal places"));
    EXPECT_THAT(csv_fault(with(with(clean_csv, "trim", "\"tu\nrn\""), "brake", "")),
                Says("line 4, column machine", "nothing"));
    EXPECT_THAT(csv_fault(with(clean_csv, "400", "1.400")), Says("line 3", "thousands separator"));
    EXPECT_THAT(csv_fault(with(clean_csv, "400", "1,400")), Says("line 3", "found 6 cells"));
    EXPECT_THAT(csv_fault(with(clean_csv, ",400\n", "")), Says("line 3, column end", "found nothing"));
    EXPECT_THAT(csv_fault(with(clean_csv, "brake", "\"brake")), Says("line 3", "never closed"));
}

TEST(ScheduleCsv, TakesTheDecimalMarkFromNumbersThatShowIt) {
    const std::string header = "part;operation;machine;start;end\n";
    EXPECT_EQ(read_rows(header + "a;b;c;0,5;1,125")[0], (ScheduleRow{"a", "b", "c", 500, 1125, 0, 0, 3}));
    EXPECT_EQ(read_rows(with(clean_csv, "400", "1.125"))[1].end, 1125);
    EXPECT_THAT(csv_fault(header + "a;b;c;0;1,125"), Says("thousands separator"));
    EXPECT_THAT(csv_fault(header + "a;b;c;0,5;1.125"), Says("thousands separator"));
}

TEST(ScheduleCsv, SkipsATotal) {
    for (const char* total : {"Total,,,280,680", ",,TOTAL:,,680\n", ",,,280,680"}) {
        EXPECT_EQ(read_rows(clean_csv + total), read_rows(clean_csv)) << total;
    }
    EXPECT_EQ(read_rows(clean_csv + "Total,sum,brake,400,410").size(), 3);
}

TEST(ScheduleCsv, IsInTheInstancesOwnUnit) {
    for (std::uint64_t seed = 0; seed < 100; ++seed) {
        Instance instance = test::random_instance(seed, {.time_scale = 125});
        const Schedule schedule = test::random_schedule(instance, seed);
        instance.decimals = 1 + static_cast<int>(seed % most_decimals);
        const std::string text = schedule_to_csv(instance, schedule);
        ASSERT_THAT(text, Says("," + instance.in_units(schedule.makespan()).text() + ",")) << seed;
        ASSERT_EQ(schedule_from_rows(instance, read_rows(text)).makespan(), schedule.makespan()) << seed;
    }
}

TEST(ScheduleCsv, NeedsAHeaderAndARow) {
    EXPECT_THAT(csv_fault("\n,,\n"), Says("plan.csv"));
    EXPECT_THAT(csv_fault(""), Says("plan.csv", "empty"));
    EXPECT_THAT(csv_fault("Title\n" + with(clean_csv, "start", "onset")), Says("line 2", "onset", "it lacks start"));
    EXPECT_THAT(csv_fault(with(clean_csv, "end", "end,End")), Says("line 1", R"(duplicate column "end")"));
    EXPECT_THAT(csv_fault("part,operation,machine,start,end\n"), Says("no row"));
}

TEST(ScheduleCsv, StartsNoCellWithAFormula) {
    EXPECT_EQ(csv_cell("=1+1"), "'=1+1");
    EXPECT_EQ(csv_cell("@a"), "'@a");
    EXPECT_EQ(csv_cell(" -2"), "\"' -2\"");
    EXPECT_EQ(csv_cell("+a,\"b\""), R"("'+a,""b""")");
    EXPECT_EQ(csv_cell("a;=1"), "\"a;=1\"");
    EXPECT_EQ(csv_cell("'tis"), "'tis");
}

TEST(ScheduleCsv, ReadsBackAnyName) {
    Instance instance = test::random_instance(1);
    const Schedule schedule = test::random_schedule(instance, 1);
    for (const char* name :
         {"=A1", "'=A1", "''-", "'", " a ", "\u00a0", "\"", "a,b;c", "#1", "선반 1", "part", "1.0"}) {
        instance.parts[0].name = instance.operations[0].name = instance.machines[schedule.bookings[0].machine].name =
            name;
        EXPECT_THAT(broken_rules(instance, read_rows(schedule_to_csv(instance, schedule))), testing::IsEmpty()) << name;
    }
}

TEST(ScheduleCsv, ReadsBackWhatItWroteHoweverTheRowsAreSorted) {
    for (std::uint64_t seed = 0; seed < 300; ++seed) {
        const Instance instance = test::random_instance(seed, {.time_scale = Time{1} << (seed % 40)});
        Schedule schedule = test::random_schedule(instance, seed);
        std::vector<ScheduleRow> rows = read_rows(schedule_to_csv(instance, schedule));
        Random{seed}.shuffle(rows);
        int place = 0;
        for (const OperationId id : schedule.by_start()) schedule.bookings[id].order = place++;
        ASSERT_EQ(schedule_from_rows(instance, rows), schedule) << seed;
    }
}

}  // namespace
}  // namespace isleplan
