#include <gmock/gmock.h>

#include <string>
#include <vector>

#include "run/resources/control_groups.hpp"
#include "run/resources/core_shares.hpp"
#include "run/resources/shared_memory.hpp"
#include "support/input_faults.hpp"
#include "support/scratch_folder.hpp"

namespace isleplan {
namespace {

using test::fault_of;
using testing::AllOf;
using testing::ElementsAre;
using testing::FieldsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Optional;

/// A process's folder in /proc and the mounted groups, as the kernel writes them.
class ControlGroupFiles : public testing::Test {
protected:
    [[nodiscard]] std::string mount(const std::string& group, const std::string& place, const std::string& kind) const {
        return "30 25 0:26 " + group + " " + (folder / place).string() + " rw,nosuid shared:9 - " + kind + "\n";
    }

    test::ScratchFolder folder;
    ControlGroups groups{folder / "self"};
};

TEST_F(ControlGroupFiles, OfVersion2GiveEveryLimitAboveTheProcess) {
    folder.write("self/cgroup", "0::/job/step/task\n");
    folder.write("self/mountinfo", mount("/", "disk", "ext4 /dev/sda rw") + mount("/", "all", "cgroup2 cgroup2 rw"));
    folder.write("all/job/memory.max", "8000\n");
    folder.write("all/job/cpu.max", "250000 100000\n");
    folder.write("all/job/step/memory.max", "6000\n");
    folder.write("all/job/step/task/memory.max", "max\n");
    folder.write("all/job/step/task/cpu.max", "max 100000\n");
    EXPECT_THAT(groups.memory_limits(),
                ElementsAre(FieldsAre(folder / "all/job/step", 6000), FieldsAre(folder / "all/job", 8000)));
    EXPECT_THAT(groups.core_quota(), Optional(2.5));
}

TEST_F(ControlGroupFiles, OfVersion1AreFoundBesideThoseOfVersion2) {
    folder.write("self/cgroup", "5:cpuset:/\n4:memory:/slurm/job\n2:cpu,cpuacct:/batch\n0::/\n");
    folder.write("self/mountinfo", mount("/", "unified", "cgroup2 cgroup2 rw") +
                                       mount("/", "cpuset", "cgroup cgroup rw,cpuset") +
                                       mount("/", "cpu", "cgroup cgroup rw,cpu,cpuacct") +
                                       mount("/", "memory", "cgroup cgroup rw,memory"));
    folder.write("memory/slurm/job/memory.limit_in_bytes", "4000\n");
    folder.write("cpu/cpu.cfs_quota_us", "-1\n");
    folder.write("cpu/cpu.cfs_period_us", "100000\n");
    folder.write("cpu/batch/cpu.cfs_quota_us", "300000\n");
    folder.write("cpu/batch/cpu.cfs_period_us", "100000\n");
    EXPECT_THAT(groups.memory_limits(), ElementsAre(FieldsAre(folder / "memory/slurm/job", 4000)));
    EXPECT_THAT(groups.core_quota(), Optional(3));
}

TEST_F(ControlGroupFiles, OfAContainerStartAtItsOwnGroup) {
    folder.write("self/cgroup", "4:memory:/docker/one\n");
    folder.write("self/mountinfo", mount("/docker/one", "memory", "cgroup cgroup ro,memory"));
    folder.write("memory/memory.limit_in_bytes", "4000\n");
    EXPECT_THAT(groups.memory_limits(), ElementsAre(FieldsAre(folder / "memory", 4000)));
}

TEST_F(ControlGroupFiles, ThatAreMissingSetNoLimit) {
    EXPECT_THAT(groups.memory_limits(), IsEmpty());
    EXPECT_EQ(groups.core_quota(), std::nullopt);
}

TEST(SharedMemory, AddsUpTheNeedsOfTheRanksInEachPool) {
    const RankMemory in_job{"a", {{0, 1000e6}, {7, 100e6}}};
    const std::vector<RankMemory> ranks{in_job, in_job, {"a", {{0, 1000e6}, {8, 950e6}}}, {"b", in_job.pools}};
    const auto check = [&](const std::vector<double>& needs) { check_shared_memory(ranks, needs); };
    EXPECT_NO_THROW(check({90e6, 10e6, 900e6, 100e6}));
    EXPECT_THAT(fault_of([&] {
                    check({60e6, 60e6});
                }),
                AllOf(HasSubstr("2 ranks on a"), HasSubstr("120 MB"), HasSubstr("100 MB")));
    EXPECT_THAT(fault_of([&] { check({50e6, 50e6, 940e6}); }), HasSubstr("3 ranks on a"));
}

TEST(Pinning, IsToldOnlyWhenTwoRanksOfAHostMeet) {
    const auto pinned = [](const char* host, int core) {
        return RankResources{.host = host, .cores = {0, 1, 2, 3}, .pinned = {core}};
    };
    const RankResources unpinned{"a", {0, 1, 2, 3}};
    std::vector<RankResources> resources{unpinned, unpinned, pinned("a", 0), pinned("a", 2), pinned("b", 0)};
    EXPECT_EQ(pinning_warning(resources), std::nullopt);
    resources.push_back(pinned("a", 0));
    EXPECT_THAT(pinning_warning(resources), Optional(AllOf(HasSubstr("ranks 2 and 5"), HasSubstr("OMP_PROC_BIND"))));
}

}  // namespace
}  // namespace isleplan
