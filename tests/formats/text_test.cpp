// Files and encodings, and the two small formats: edge lists and TOML.

#include <gmock/gmock.h>

#include <filesystem>

#include "formats/edge_list.hpp"
#include "formats/text_file.hpp"
#include "formats/toml.hpp"
#include "isleplan/formats/instance_file.hpp"
#include "model/limits.hpp"
#include "support/input_faults.hpp"
#include "support/scratch_folder.hpp"

namespace isleplan {
namespace {

using namespace std::string_literals;
using test::fault_of;
using test::Says;
using testing::ElementsAre;
using testing::Pair;

std::string utf16(std::u16string_view text, bool big_endian) {
    std::string bytes;
    for (const char16_t unit : text) {
        bytes += static_cast<char>(big_endian ? unit >> 8U : unit);
        bytes += static_cast<char>(big_endian ? unit : unit >> 8U);
    }
    return bytes;
}

std::string decoding_fault(const std::string& bytes) {
    return fault_of([&] { return decode_text(bytes, "a.txt"); });
}

TEST(Decoding, GivesTheSameTextForEveryEncodingAndLineEnd) {
    const std::string text = "lathe é\n선반 🔧\n\nend";
    for (const std::string& bytes : {
             text,
             "\xef\xbb\xbf" + text,
             "lathe é\r\n선반 🔧\r\n\r\nend\x1a"s,
             "lathe é\r선반 🔧\r\rend"s,
             utf16(u"\ufefflathe é\r\n선반 🔧\r\n\r\nend", false),
             utf16(u"\ufefflathe é\n선반 🔧\n\nend", true),
             utf16(u"lathe é\n선반 🔧\n\nend", false),
             utf16(u"lathe é\n선반 🔧\n\nend", true),
         }) {
        EXPECT_EQ(decode_text(bytes, "a.txt"), text);
    }
}

TEST(Decoding, NamesTheCauseOfWhatItRefuses) {
    EXPECT_THAT(decoding_fault("a\r\n\xbc\xb1\xb9\xdd"), Says("a.txt: line 2", "0xbc", "code page", "as UTF-8"));
    for (const char* malformed : {"caf\xe9 ", "\xc0\x80", "\xed\xa0\x80", "\xf4\x90\x80\x80", "\xec\x84"}) {
        EXPECT_THAT(decoding_fault(malformed), Says("not UTF-8"));
    }
    EXPECT_THAT(decoding_fault("\x7f"
                               "ELF\x02\x01\x01\0\0\0"s),
                Says("binary"));
    EXPECT_THAT(decoding_fault("PK\x03\x04"), Says("workbook", "CSV"));
    EXPECT_THAT(decoding_fault("\xff\xfe\0\0a\0\0\0"s), Says("UTF-32"));
    EXPECT_THAT(decoding_fault(utf16(u"\ufeffabc", false) + 'd'), Says("UTF-16", "truncated"));
    EXPECT_THAT(decoding_fault(utf16(u"\ufeffabc\xd83d", false)), Says("damaged UTF-16"));
}

std::string reading_fault(const std::filesystem::path& path) {
    return fault_of([&] { return read_text_file(path); });
}

TEST(TextFile, MayHaveAnyName) {
    const test::ScratchFolder folder;
    const std::string name = "'공장' 1/내 \"shop\".FJS";
    folder.write(name, "\ufeff1 1 1\r1 1 1 5");
    const Instance instance = read_instance(folder / name).instance;
    EXPECT_EQ(instance.name, "내 \"shop\"");
    EXPECT_EQ(instance.operations[0].alternatives[0].unit_time, 5);
}

TEST(TextFile, MustBeAFileOfText) {
    const test::ScratchFolder folder;
    folder.write("data/sparse", "");
    EXPECT_THAT(reading_fault(folder / "absent.json"), Says("absent.json", "No such file"));
    EXPECT_THAT(reading_fault(folder / "data"), Says("data: found a folder"));
    resize_file(folder / "data/sparse", limits::file_bytes);
    EXPECT_THAT(reading_fault(folder / "data/sparse"), Says("binary"));
    resize_file(folder / "data/sparse", limits::file_bytes + 1);
    EXPECT_THAT(reading_fault(folder / "data/sparse"), Says("limit is 1073741824"));
}

TEST(TextFile, OfTomlIsRefusedByItsSizeBeforeItsContent) {
    const test::ScratchFolder folder;
    folder.write("sparse.toml", "");
    resize_file(folder / "sparse.toml", limits::toml_bytes + 1);
    EXPECT_THAT(fault_of([&] { return read_toml(folder / "sparse.toml"); }), Says("sparse.toml", "limit is 1048576"));
}

TEST(TextFile, HasNoPlaceWhereABadByteHides) {
    constexpr std::size_t size = 2'100;
    for (std::size_t at = 0; at < size; ++at) {
        std::string text(size, 'a');
        text[at] = '\x01';
        ASSERT_THAT(fault_of([&] { return decode_text(text, "f"); }), Says("control byte 0x01")) << at;
        text[at] = '\xb5';
        ASSERT_THAT(fault_of([&] { return decode_text(text, "f"); }), Says("0xb5, which is not UTF-8")) << at;
    }
}

TEST(TextFile, IsReadWholeWhenLong) {
    const test::ScratchFolder folder;
    const std::string text = std::string(65'535, 'a') + "선반" + std::string(100'000, 'b');
    folder.write("long", text);
    EXPECT_EQ(read_text_file(folder / "long"), text);
}

std::string edge_fault(const std::string& text) {
    return fault_of([&] { return parse_edge_list(text, "edges.txt", 3); });
}

TEST(EdgeList, IsSortedAndIgnoresLayout) {
    EXPECT_THAT(parse_edge_list("# ring\n\n2\t0 # home\n 0 1\n1.0  2", "edges.txt", 3),
                ElementsAre(Pair(0, 1), Pair(1, 2), Pair(2, 0)));
}

TEST(EdgeList, NamesTheLineOfEachFault) {
    EXPECT_THAT(edge_fault("0 1\n1 3\n-1 0\n0\n0 1 2\n2 2\n0 1\na b\n"),
                Says(R"(edges.txt: line 2: found "3", expected an island from 0 to 2)", R"(line 3: found "-1")",
                     R"(line 4: found "0", expected two)", R"(line 5: found "0 1 2")", "line 6: found a loop",
                     "line 7: duplicate edge 0 1", R"(line 8: found "a")"));
    EXPECT_THAT(edge_fault("# none\n"), Says("edges.txt", "empty"));
}

TEST(EdgeList, HasALimit) {
    std::string text;
    for (std::int64_t left = limits::topology_edges; left >= 0; --left) text.append("0 1\n");
    EXPECT_THAT(edge_fault(text), Says("4000001 edges", "limit"));
}

std::string toml_fault(const std::string& text) {
    return fault_of([&] { return parse_toml(text, "run.toml"); });
}

TEST(Toml, KeepsOrderLinesAndKinds) {
    const TomlValue root = parse_toml(
        "seed = 1_000\nrate = 0.8\nquiet = true\nday = 2020-01-31\n[grid]\ntopology = ['ring', \"별\"]\nelite = 2.0\n",
        "");
    std::vector<std::string> singles;
    for (const TomlValue& item : root.items) singles.push_back(item.key + '=' + item.text);
    EXPECT_THAT(singles, ElementsAre("seed=1000", "rate=0.8", "quiet=true", "day=2020-01-31", "grid="));
    const TomlValue& grid = *root.find("grid");
    EXPECT_EQ(grid.items[0].line, 6);
    EXPECT_EQ(grid.items[0].items[1].text, "별");
    EXPECT_EQ(grid.items[1].kind, TomlValue::Kind::unquoted);
    EXPECT_EQ(grid.items[1].text, "2");
    EXPECT_EQ(root.find("absent"), nullptr);
}

TEST(Toml, QuotesTheLineAtFault) {
    EXPECT_THAT(toml_fault("seed = 1\ntopology = ring\n"), Says("run.toml: line 2", "topology = ring"));
    EXPECT_THAT(toml_fault("seed = 1\nseed = 2\n"), Says("line 2", "redefine"));
    EXPECT_THAT(toml_fault("seeds = [1,"), Says("line 1", "end-of-file"));
    EXPECT_THAT(toml_fault("\n"), Says("empty"));
}

TEST(Toml, BoundsSizeAndNesting) {
    std::string key = "a";
    for (int left = 400'000; left > 0; --left) key += ".a";
    EXPECT_THAT(toml_fault(key + " = 1"), Says("line 1", "nesting"));
    EXPECT_THAT(toml_fault("a = " + std::string(40, '[') + std::string(40, ']')), Says("nesting"));
    EXPECT_THAT(toml_fault("a = " + std::string(100'000, '[')), Says("nested"));
    EXPECT_THAT(toml_fault(key + key), Says("bytes", "limit"));
    const std::string dots(50, '.');
    EXPECT_EQ(parse_toml("# " + dots + "\na = \"\\\"" + dots + "\"\nb = '''\n" + dots + "'''\n", "").items.size(), 2);
}

}  // namespace
}  // namespace isleplan
