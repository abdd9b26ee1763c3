#include <gmock/gmock.h>

#include "formats/text_file.hpp"
#include "isleplan/formats/instance_file.hpp"
#include "support/input_faults.hpp"

namespace isleplan {
namespace {

using test::Says;
using test::with;
using testing::ElementsAre;
using testing::IsEmpty;

const std::string routing_header = "part,operation,machine,time,lot\n";
const std::string routing_rows =
    "gear,10,saw,2.5,8\ngear,20,lathe,4,8\ngear,20,mill,5.5,8\nshaft,10,saw,1.25,12\nshaft,20,lathe,3,12\n";
const std::string routing = routing_header + routing_rows;

LoadedInstance load_routing(const std::string& bytes) {
    return parse_instance(decode_text(bytes, "shop.csv"), "shop.csv");
}

std::string routing_fault(const std::string& text) {
    return test::fault_of([&] { return load_routing(text); });
}

std::string swapping(std::string text, char old, char replacement) {
    std::ranges::replace(text, old, replacement);
    return text;
}

std::string in_utf16(const std::string& ascii) {
    std::string bytes = "\xff\xfe";
    for (const char letter : ascii) bytes += {letter, '\0'};
    return bytes;
}

TEST(RoutingTable, HasARowForEachAlternative) {
    const LoadedInstance loaded = load_routing(routing);
    EXPECT_EQ(loaded.format, "routing");
    EXPECT_EQ(loaded.instance.decimals, 2);
    EXPECT_THAT(loaded.instance.parts, ElementsAre(Part{"gear", 8, 8, 0, 0, 2}, Part{"shaft", 12, 12, 0, 2, 2}));
    EXPECT_THAT(loaded.instance.operations[1].alternatives, ElementsAre(Alternative{1, 400}, Alternative{2, 550}));
    EXPECT_THAT(loaded.instance.operations[1].after, ElementsAre(0));
}

TEST(RoutingTable, SurvivesASpreadsheet) {
    const std::string semicolons = swapping(routing, ',', ';');
    const std::string decimal_commas = swapping(semicolons, '.', ',');
    const std::vector<std::string> variants{
        "Routings of week 12,,,,\n\n" + routing,
        "[draft] routings\n" + routing,
        semicolons,
        decimal_commas,
        with(with(with(routing, "2.5", R"("2,5")"), "5.5", R"("5,5")"), "1.25", R"("1,25")"),
        in_utf16(swapping(routing, ',', '\t')),
        in_utf16("Week 12;;;;\r\n" + swapping(decimal_commas, '\n', '\r')),
        with(routing, "shaft", "\n,,,,\nshaft") + ",,,,\n",
        "PART,Operation,MACHINE,Time,LOT\n" + routing_rows,
        "Job,Step,Work Centre,Duration (min),Qty\n" + routing_rows,
        routing + "Total,,,16.25,\n",
        routing + ",,,16.25,48\n",
        with(routing, "4,8", "4,"),
        with(with(routing, "lot", "lot,remark"), "shaft", ",,,,,the shafts are urgent\nshaft"),
        with(routing, "time", "unit\u00a0time"),
    };
    for (const std::string& variant : variants) {
        EXPECT_EQ(load_routing(variant).instance, load_routing(routing).instance) << variant;
    }
}

TEST(RoutingTable, OrdersOperationsByTheirNumbersOrElseByTheirRows) {
    const auto first = [](const std::string& rows) {
        return load_routing(routing_header + rows).instance.operations[0].name;
    };
    EXPECT_EQ(first("gear,100,saw,1\ngear,20,saw,1\n"), "20");
    EXPECT_EQ(first("gear,turn,saw,1\ngear,20,saw,1\n"), "turn");
}

TEST(RoutingTable, TakesPrecedencesFromAfter) {
    const std::string text = "part,operation,machine,time,after\ngear,a,saw,1,\ngear,b,saw,1,\ngear,c,saw,1,a b\n";
    const Instance instance = load_routing(text).instance;
    EXPECT_THAT(instance.operations[1].after, IsEmpty());
    EXPECT_THAT(instance.operations[2].after, ElementsAre(0, 1));
    EXPECT_THAT(routing_fault(with(text, "a b", "a d")), Says(R"("d")"));
    EXPECT_EQ(load_routing(with(text, "a b", R"("a, b")")).instance, instance);
    EXPECT_THAT(load_routing(text + "pin,a,saw,1,\npin,b,saw,1,\n").notes, ElementsAre(Says("pin", "free")));
}

TEST(RoutingTable, FindsAPredecessorWhoseNumberWasRespelled) {
    const std::string text = "part,operation,machine,time,after\ngear,010,saw,1,\ngear,020,saw,1,10.0\n";
    EXPECT_THAT(load_routing(text).instance.operations[1].after, ElementsAre(0));
}

TEST(RoutingTable, TakesAnySpaceInANameForAPlainOne) {
    const std::string text = routing_header + "gear,1,band saw,1\ngear,2,band\u00a0saw,1\ngear,3,\"band \nsaw\",1\n";
    EXPECT_EQ(load_routing(text).instance.machine_count(), 1);
}

TEST(RoutingTable, WarnsOfNamesThatLookAlike) {
    EXPECT_THAT(load_routing(routing).warnings, IsEmpty());
    for (const char* saw : {"SAW", "saw.", "s aw", "\uff53\uff41\uff57"}) {
        EXPECT_THAT(load_routing(with(routing, "saw", saw)).warnings, ElementsAre(Says(saw, "two machines")));
    }
    EXPECT_THAT(load_routing(with(with(routing, "saw", "s\u00e4ge"), "saw", "sa\u0308ge")).warnings,
                ElementsAre(Says("two machines")));
    EXPECT_THAT(load_routing(with(routing, "gear", "Gear")).warnings, ElementsAre(Says("two parts")));
    EXPECT_THAT(load_routing(with(routing, "20", "020")).warnings, ElementsAre(Says("two operations", "gear")));
}

TEST(RoutingTable, TakesWhatBelongsToAPartOrAMachineFromAnyOfItsRows) {
    const std::string text =
        "part,operation,machine,time,lot,unit_load,release,due,weight,plant,colour\n"
        "gear,1,saw,1,6,2,,,,east,red\ngear,2,mill,1,,,3,40,5,west,\ngear,3,saw,1,,,,,,,\n";
    const LoadedInstance loaded = load_routing(text);
    EXPECT_THAT(loaded.instance.parts, ElementsAre(Part{"gear", 6, 2, 3, 0, 3, 40, 5}));
    EXPECT_EQ(loaded.instance.plants[loaded.instance.machines[1].plant].name, "west");
    EXPECT_THAT(loaded.notes, ElementsAre(Says("ignored", "colour")));
    EXPECT_THAT(routing_fault(with(text, "west", "")), Says("plant", "mill"));
}

TEST(RoutingTable, NamesTheLineAndColumnOfEachFault) {
    EXPECT_THAT(routing_fault(with(routing, "4,8", "4,9")), Says("line 3, column lot", "line 2", "gear"));
    EXPECT_THAT(routing_fault(with(routing, "mill", "lathe")), Says("line 4, column machine", "duplicate"));
    EXPECT_THAT(routing_fault(with(routing, ",4,", ",,")), Says("line 3, column time", "nothing"));
    EXPECT_THAT(routing_fault(with(routing, "time", "span")), Says("line 1", "lacks time"));
    EXPECT_THAT(routing_fault(routing_header), Says("no row"));
}

TEST(RoutingTable, DoesNotGuessAtAThousandsSeparator) {
    EXPECT_THAT(routing_fault("part;operation;machine;time\ngear;1;saw;1.000\n"), Says("line 2", "1.000"));
}

}  // namespace
}  // namespace isleplan
