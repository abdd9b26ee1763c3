#include "storage/output_file.hpp"

#include <fcntl.h>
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
    std::thread first(write_often, 'a');
    std::thread second(write_often, 'b');
    write_often('c');
    first.join();
    second.join();
    EXPECT_THAT(folder.names(), ElementsAre("out"));
}

/// These tests act as two users, which takes root.
class SharedFolder : public OutputFile {
protected:
    static constexpr uid_t user = 54321;
    static constexpr uid_t colleague = 54322;

    void SetUp() override {
        fs::permissions(folder / ".", fs::perms::all);
        if (geteuid() != 0 || chown((folder / ".").c_str(), colleague, colleague) != 0) GTEST_SKIP() << "needs root";
        become(user);
        if (faccessat(AT_FDCWD, (folder / ".").c_str(), W_OK, AT_EACCESS) != 0) GTEST_SKIP() << "TMPDIR is private";
    }

    void TearDown() override {
        if (getuid() == 0) become(0);
    }

    static void become(uid_t other) {
        ASSERT_EQ(seteuid(0), 0);
        ASSERT_EQ(seteuid(other), 0);
    }

    [[nodiscard]] struct stat status() const { return Descriptor(path, O_RDONLY).status(); }
};

TEST_F(SharedFolder, AReplacedFileKeepsItsGroup) {
    // New files take the folder's group, which this one has left for the user's own.
    become(0);
    fs::permissions(folder / ".", fs::perms::all | fs::perms::set_gid);
    replace_file(path, "first");
    ASSERT_EQ(status().st_gid, colleague);
    ASSERT_EQ(chown(path.c_str(), colleague, getegid()), 0);
    replace_file(path, "by root");
    EXPECT_EQ(status().st_uid, colleague);
    become(user);
    replace_file(path, "by the user");
    EXPECT_EQ(status().st_uid, user);
    EXPECT_EQ(status().st_gid, getegid());
}

TEST_F(SharedFolder, AColleaguesLeftoverBlocksNothing) {
    const auto leave_behind = [&](const std::string& name) {
        become(colleague);
        folder.write(name + "/half", "");
        fs::permissions(folder / name, fs::perms::owner_all);
        become(user);
    };
    leave_behind(".out.tmp");
    check_writable(path);
    replace_file(path, "content");
    EXPECT_EQ(folder.read("out"), "content");
    EXPECT_FALSE(fs::exists(folder / ".out.54321.tmp"));
    leave_behind(".out.54321.tmp");
    EXPECT_THAT([&] { check_writable(path); }, ThrowsMessage<InputError>(HasSubstr(".out.54321.tmp is in the way")));
}

TEST_F(SharedFolder, TheEarlyCheckKnowsWhatAStickyFolderKeeps) {
    replace_file(folder / "mine", "content");
    become(colleague);
    replace_file(path, "content");
    fs::permissions(path, fs::perms::all);
    fs::permissions(folder / ".", fs::perms::all | fs::perms::sticky_bit);
    EXPECT_NO_THROW(check_writable(folder / "mine"));
    become(user);
    EXPECT_NO_THROW(check_writable(folder / "mine"));
    EXPECT_THAT([&] { check_writable(path); }, ThrowsMessage<InputError>(HasSubstr("sticky folder")));
    EXPECT_THROW(replace_file(path, "other"), std::runtime_error);
}

}  // namespace
}  // namespace isleplan
