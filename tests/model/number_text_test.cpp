#include "model/text/number_text.hpp"

#include <gtest/gtest.h>

namespace isleplan {
namespace {

TEST(ParseNumber, ReadsADoubleExactly) {
    EXPECT_EQ(parse_number<double>("0.1"), 0.1);
    EXPECT_EQ(parse_number<double>("-2.5e3"), -2500);
    EXPECT_EQ(parse_number<double>("9007199254740993"), 9007199254740992.0);
    EXPECT_EQ(parse_number<double>(std::string_view("12.75", 4)), 12.7);
}

TEST(ParseNumber, RefusesWhatIsNotWhollyADouble) {
    for (const char* text : {"", " 1", "1 ", "+1", "0x10", "1,5", "1e", "-", "1e999", "1e-999"}) {
        EXPECT_EQ(parse_number<double>(text), std::nullopt) << text;
    }
}

}  // namespace
}  // namespace isleplan
