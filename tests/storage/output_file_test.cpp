#include "storage/output_file.hpp"

#include <gmock/gmock.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <chrono>
#include <thread>

#include "isleplan/model/errors.hpp"
#include "storage/temporary_file.hpp"
#include "support/scratch_folder.hpp"

namespace isleplan {
namespace {

namespace fs = std::filesystem;
using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::ThrowsMessage;

class OutputFile : public testing::Test {
protected:
    test::ScratchFolder folder;
    fs::path path = folder / "out";
};

TEST_F(OutputFile, ReplacesTheContentAndKeepsThePermissions) {
    replace_file(path, "first");
    fs::permissions(path, fs::perms::owner_read | fs::perms::owner_write);
    replace_file(path, "second");
    EXPECT_EQ(folder.read("out"), "second");
    EXPECT_EQ(fs::status(path).permissions(), fs::perms::owner_read | fs::perms::owner_write);
    EXPECT_THAT(folder.names(), ElementsAre("out"));
}

TEST_F(OutputFile, WritesThroughALink) {
    fs::create_symlink("real", path);
    replace_file(path, "content");
    EXPECT_TRUE(fs::is_symlink(path));
    EXPECT_EQ(folder.read("real"), "content");
}

TEST_F(OutputFile, TheEarlyCheckLeavesNothingAndNamesTheCause) {
    check_writable(path);
    EXPECT_THAT(folder.names(), IsEmpty());
    EXPECT_THAT([&] { check_writable(folder / "absent/out"); },
                ThrowsMessage<InputError>(AllOf(HasSubstr("absent/out"), HasSubstr("No such file"))));
    EXPECT_THAT([&] { check_writable(folder / "."); }, ThrowsMessage<InputError>(HasSubstr("Is a directory")));
    fs::create_symlink("out", path);
    EXPECT_THROW(check_writable(path), InputError);
}

TEST_F(OutputFile, AFailedWriteKeepsTheLastGoodFile) {
    replace_file(path, "good");
    rlimit before{};
    getrlimit(RLIMIT_FSIZE, &before);
    const rlimit small{1 << 20, before.rlim_max};
    setrlimit(RLIMIT_FSIZE, &small);
    EXPECT_THAT([&] { replace_file(path, std::string(2 << 20, 'x')); },
                ThrowsMessage<std::runtime_error>(AllOf(HasSubstr(path.string()), HasSubstr("too large"))));
    setrlimit(RLIMIT_FSIZE, &before);
    EXPECT_EQ(folder.read("out"), "good");
    EXPECT_THAT(folder.names(), ElementsAre("out"));
}

TEST_F(OutputFile, ClearsAwayTheTemporaryOfADeadWriter) {
    const pid_t writer = fork();
    if (writer == 0) {
        const TemporaryFile abandoned(path);
        _exit(0);
    }
    waitpid(writer, nullptr, 0);
    ASSERT_EQ(folder.names().size(), 2);
    replace_file(path, "content");
    EXPECT_THAT(folder.names(), ElementsAre("out"));
}

TEST_F(OutputFile, SparesTheTemporaryOfALiveWriter) {
    TemporaryFile slow(path);
    replace_file(path, "quick");
    slow.commit("slow");
    EXPECT_EQ(folder.read("out"), "slow");
}

TEST_F(OutputFile, SparesTheTemporaryOfAnotherHostUntilItIsOld) {
    const std::string theirs = ".out.tmp/elsewhere+1+2147483647+1+1";
    folder.write(theirs, "half");
    replace_file(path, "content");
    EXPECT_THAT(folder.names(), ElementsAre(".out.tmp", theirs, "out"));
    fs::last_write_time(folder / theirs, fs::file_time_type::clock::now() - std::chrono::hours(2));
    replace_file(path, "content");
    EXPECT_THAT(folder.names(), ElementsAre("out"));
}

TEST_F(OutputFile, RivalWritersAllSucceedAndNeverMix) {
    const auto write_often = [&](char letter) {
        for (int round = 0; round < 50; ++round) {
            EXPECT_NO_THROW(replace_file(path, std::string(10'000, letter)));
            const std::string seen = folder.read("out");
            EXPECT_EQ(seen, std::string(10'000, seen[0]));
        }
    };
    {
        const std::jthread first(write_often, 'a');
        const std::jthread second(write_often, 'b');
        write_often('c');
    }
    EXPECT_THAT(folder.names(), ElementsAre("out"));
}

}  // namespace
}  // namespace isleplan
