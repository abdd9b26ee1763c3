#include "storage/run_file.hpp"

#include <gmock/gmock.h>

#include <functional>
#include <numeric>

#include "isleplan/formats/instance_file.hpp"
#include "isleplan/model/errors.hpp"
#include "model/random.hpp"
#include "storage/hdf5.hpp"
#include "storage/seal.hpp"
#include "support/scratch_folder.hpp"

namespace isleplan {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::ThrowsMessage;
using Condition = RunInspection::Condition;

/// A run of three islands that a signal found at different generations, with no two numbers alike.
class RunFileTest : public testing::Test {
protected:
    RunFileTest() {
        description = {.instance_json = instance_to_json(instance),
                       .options = {{"islands", 3}, {"mutation-rate", 0.25}, {"topology", "file:섬 \"목록\".txt"}},
                       .files = {{"topology", "0 1\n2 1\n"}},
                       .lower_bound = makespan_score(7),
                       .search_version = 41,
                       .first_search_version = 40,
                       .provenance = {"1.2.3", "abc", "AVX2", "a,b", "", "공장.json", 2, 5}};
        state.stop = Stop::signal;
        state.generations = 4;
        state.evaluations = 1234;
        state.seconds = 1.5;
        state.best = individual();
        state.trace = {sample(0, 0), sample(0, 1), sample(0, 2), sample(4, 0), sample(4, 1), sample(4, 2)};
        state.improvements = {{0, 2, makespan_score(900), 30, 0.125}, {3, 1, makespan_score(Time{1} << 53), 70, 0.75}};
        state.links = {{{0, 1}, 9, 8, 7, 12}, {{2, 1}, 6, 5, 4, 11}};
        state.rank_times = {{1, 2, 3}, {4, 5, 6}};
        state.islands = {island(0, 4), island(1, 6), island(2, 5)};
        state.islands[1].population[1].sender = 2;
        state.epochs_received = {0, 1, 0};
        state.in_flight = {{1, 0, {individual()}}, {1, 2, {individual()}}};
        state.samples_ahead = {sample(5, 1), sample(5, 2), sample(6, 1)};
        state.round_totals = {{5, 1, makespan_score(800), 90, 1.25}};
        state.round_generations = 3;
        for (int order = 0; order < instance.operation_count(); ++order) {
            best.bookings.push_back({state.best.machine[order], number(), number(), number(), order});
        }
    }

    Time number() { return random.between<Time>(1, Time{1} << 50); }

    Individual individual() {
        Individual made{makespan_score(number()), std::vector<Priority>(instance.operation_count()), {}};
        std::iota(made.priority.begin(), made.priority.end(), 0);
        random.shuffle(made.priority);
        for (const Operation& operation : instance.operations)
            made.machine.push_back(operation.alternatives.back().machine);
        return made;
    }

    Island island(int index, std::int64_t generation) {
        return {index, generation, number(), {individual(), individual()}, individual()};
    }

    Sample sample(std::int64_t generation, std::int64_t island) {
        const auto real = [&] { return static_cast<double>(number()) / 7; };
        return {generation, island, number(), real(), real(), number(), real()};
    }

    void write() const { write_run_file(path, description, instance, state, best); }

    void expect_refusal(Condition condition, const std::string& cause) const {
        const auto names_it = AllOf(HasSubstr(path.string()), HasSubstr(cause));
        testing::internal::CaptureStderr();
        EXPECT_THAT([&] { (void)read_run_file(path); }, ThrowsMessage<InputError>(names_it));
        const RunInspection inspection = inspect_run_file(path);
        EXPECT_EQ(testing::internal::GetCapturedStderr(), "");
        EXPECT_EQ(inspection.condition, condition);
        EXPECT_THAT(inspection.fault, names_it);
    }

    test::ScratchFolder folder;
    std::filesystem::path path = folder / "run.h5";
    Random random{1};
    Instance instance = read_instance(ISLEPLAN_INSTANCES "/moon-5x21.json").instance;
    RunDescription description;
    RunState state;
    Schedule best;
};

TEST_F(RunFileTest, EverythingComesBack) {
    write();
    const RunFile file = read_run_file(path);
    EXPECT_EQ(file.description, description);
    EXPECT_EQ(file.instance, instance);
    EXPECT_EQ(file.state, state);
    EXPECT_EQ(file.best, best);

    const RunInspection inspection = inspect_run_file(path);
    EXPECT_EQ(inspection.condition, Condition::whole);
    EXPECT_EQ(inspection.version_mismatch.value().stored, 40);
    EXPECT_EQ(inspection.stop, Stop::signal);
}

TEST_F(RunFileTest, ARunIsHeldToTheVersionOfItsOwnAlgorithm) {
    for (const Algorithm algorithm : {Algorithm::ga, Algorithm::memetic}) {
        description.options["algorithm"] = std::string(algorithm_name(algorithm));
        description.search_version = description.first_search_version = search_version(algorithm);
        write();
        EXPECT_FALSE(inspect_run_file(path).version_mismatch);
        ++description.search_version;
        write();
        EXPECT_EQ(inspect_run_file(path).version_mismatch.value().own, search_version(algorithm));
    }
}

TEST_F(RunFileTest, ARunStoppedBeforeItsFoundersComesBack) {
    RunState early;
    early.best = individual();
    early.best.machine.clear();
    early.islands.resize(1);
    early.epochs_received = {0};
    state = early;
    write();
    EXPECT_EQ(read_run_file(path).state, early);
}

TEST_F(RunFileTest, AFlippedBitAnywhereIsFound) {
    write();
    const std::string whole = folder.read("run.h5");
    // The seal and HDF5's first headers are read before the checksum has spoken, so they are tried closely.
    for (std::size_t at = 0; at < whole.size(); at += at < 2 * seal_size ? 3 : 197) {
        std::string bytes = whole;
        bytes[at] = static_cast<char>(bytes[at] ^ (1 << random.below(8)));
        folder.write("run.h5", bytes);
        ASSERT_EQ(inspect_run_file(path).condition, Condition::damaged) << "at byte " << at;
    }
    expect_refusal(Condition::damaged, "checksum");
}

TEST_F(RunFileTest, ATruncatedFileIsRefused) {
    write();
    const std::string whole = folder.read("run.h5");
    for (const std::size_t size : {std::size_t{20}, seal_size, seal_size + 20, whole.size() / 2, whole.size() - 1}) {
        folder.write("run.h5", whole.substr(0, size));
        expect_refusal(Condition::damaged, "truncated");
    }
}

TEST_F(RunFileTest, OtherFilesAreRefused) {
    expect_refusal(Condition::absent, "No such file");
    folder.write("run.h5", "");
    expect_refusal(Condition::damaged, "empty");
    folder.write("run.h5", hdf5::build_file(0, [](const hdf5::Group& root) { root.add_text("instance", "{}"); }));
    expect_refusal(Condition::damaged, "not an Isleplan run file");
    std::filesystem::remove(path);
    std::filesystem::create_directory(path);
    expect_refusal(Condition::unreadable, "folder");
}

TEST_F(RunFileTest, ANewerFileIsRefusedAsSuchHoweverItIsSealed) {
    std::string bytes = hdf5::build_file(seal_size, [](const auto& root) { root.add_attribute("format_version", 4); });
    seal(bytes);
    folder.write("run.h5", bytes);
    expect_refusal(Condition::newer, "format version 4");
    folder.write("run.h5", bytes + "more");
    expect_refusal(Condition::newer, "format version 4");
}

TEST_F(RunFileTest, AMissingObjectIsNamed) {
    std::string bytes = hdf5::build_file(seal_size, [](const auto& root) { root.add_attribute("format_version", 1); });
    seal(bytes);
    folder.write("run.h5", bytes);
    expect_refusal(Condition::damaged, "/@search_version is missing");
}

TEST_F(RunFileTest, AStateOutOfBoundsIsRefusedThoughItsChecksumHolds) {
    const std::vector<std::function<void()>> faults{
        [&] { state.best.priority[3] = instance.operation_count(); },
        [&] { state.islands[1].population[1].priority[0] = state.islands[1].population[1].priority[1]; },
        [&] { state.islands[2].best.priority.pop_back(); },
        [&] { state.islands[0].population[0].machine[0] = instance.machine_count(); },
        [&] { state.in_flight[1].migrants[0].machine.pop_back(); },
        [&] { state.in_flight[0].migrants[0].score = makespan_score(-1); },
        [&] { state.in_flight[0].source = 3; },
        [&] { state.islands[1].population[1].sender = 3; },
        [&] { state.islands[0].population.clear(); },
        [&] { state.islands[0].index = 1; },
        [&] { state.links[0].edge.to = -1; },
        [&] { state.samples_ahead[0].island = 3; },
        [&] { state.improvements[0].generation = 6; },
        [&] { state.round_totals[0].island = 3; },
        [&] { state.epochs_received.pop_back(); },
        [&] { state.round_generations = 0; },
    };
    const RunState sound = state;
    for (const auto& fault : faults) {
        state = sound;
        fault();
        write();
        EXPECT_THAT([&] { (void)read_run_file(path); }, ThrowsMessage<InputError>(HasSubstr("run.h5: is corrupted")))
            << "fault " << &fault - faults.data();
    }
}

TEST_F(RunFileTest, AStateMustFitTheSettingsThatResumeIt) {
    SearchSettings search;
    search.population = 2;
    EvolutionSettings evolution;
    evolution.islands = 3;
    evolution.edges = {{0, 1}, {2, 1}};
    evolution.migration.interval = 4;
    const auto check = [&] { check_resumable(path, state, instance, search, evolution); };
    EXPECT_THAT(check, ThrowsMessage<InputError>(HasSubstr("precedence")));
    for (Operation& operation : instance.operations) operation.after.clear();
    EXPECT_NO_THROW(check());
    state.best.machine.clear();
    EXPECT_THAT(check, ThrowsMessage<InputError>(HasSubstr("no machines")));
    search.population = 3;
    EXPECT_THAT(check, ThrowsMessage<InputError>(HasSubstr("population")));
    evolution.migration.interval = 1;
    EXPECT_THAT(check, ThrowsMessage<InputError>(HasSubstr("migrants do not fit")));
    state.improvements.clear();
    EXPECT_THAT(check, ThrowsMessage<InputError>(HasSubstr("lost its improvements")));
    evolution.edges.pop_back();
    EXPECT_THAT(check, ThrowsMessage<InputError>(HasSubstr("edges")));
    evolution.islands = 4;
    EXPECT_THAT(check, ThrowsMessage<InputError>(HasSubstr("islands")));
}

}  // namespace
}  // namespace isleplan
