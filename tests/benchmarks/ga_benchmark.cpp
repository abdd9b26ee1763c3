// Times the GA and its decoders against the textbook decoder, on one thread.
//
//     ga_benchmark [--every-target] [INSTANCE...]

#include <fmt/format.h>
#include <hwy/targets.h>

#include <algorithm>
#include <cstdlib>
#include <ctime>
#include <deque>
#include <functional>
#include <stdexcept>
#include <string>
#include <vector>

#include "benchmarks/textbook_decoder.hpp"
#include "isleplan/formats/instance_file.hpp"
#include "isleplan/model/generator.hpp"
#include "search/ga/decoder/batch_decoder.hpp"
#include "search/ga/ga.hpp"
#include "search/ga/operators.hpp"

namespace isleplan::test {
namespace {

/// Does a little work and says how many individuals it decoded.
using Contender = std::function<std::int64_t()>;

double thread_nanoseconds() {
    timespec now{};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return static_cast<double>(now.tv_sec) * 1e9 + static_cast<double>(now.tv_nsec);
}

/// Each contender's median time for one individual. They take short turns, so that noise falls on all alike.
std::vector<double> race(const std::vector<Contender>& contenders) {
    constexpr int turns = 11;
    constexpr double turn_nanoseconds = 25e6;  // Long enough that refilling the cache hardly counts.
    std::vector<std::vector<double>> times(contenders.size());
    for (int turn = 0; turn < turns; ++turn) {
        for (std::size_t at = 0; at < contenders.size(); ++at) {
            const double start = thread_nanoseconds();
            double spent = 0;
            std::int64_t decoded = 0;
            for (; spent < turn_nanoseconds; spent = thread_nanoseconds() - start) decoded += contenders[at]();
            times[at].push_back(spent / static_cast<double>(decoded));
        }
    }
    std::vector<double> medians;
    for (std::vector<double>& own : times) {
        std::ranges::sort(own);
        medians.push_back(own[turns / 2]);
    }
    return medians;
}

/// Enough that no branch predictor learns them by heart, in whole batches.
std::vector<Individual> random_individuals(const Instance& instance) {
    constexpr int priorities = 60'000;
    const int batches = 1 + priorities / instance.operation_count() / ga::batch_lanes;
    std::vector<Individual> individuals(static_cast<std::size_t>(batches) * ga::batch_lanes);
    Random random{1};
    for (Individual& one : individuals) {
        one.priority.resize(instance.operations.size());
        ga::randomise(one.priority, random);
    }
    return individuals;
}

std::int64_t decode_all(TextbookDecoder& decoder, std::span<Individual> individuals) {
    for (Individual& one : individuals) one.score = makespan_score(decoder.makespan(one.priority));
    return std::ssize(individuals);
}

std::int64_t decode_all(ga::BatchDecoder& decoder, std::span<Individual> individuals) {
    for (std::size_t first = 0; first < individuals.size(); first += ga::batch_lanes) {
        decoder.decode(individuals.subspan(first, ga::batch_lanes));
    }
    return std::ssize(individuals);
}

/// The GA at the paper's parameters, starting anew whenever it has had its generations.
class EndlessGa {
public:
    explicit EndlessGa(const Instance& instance)
        : search_(make_ga(instance, defaults_of(Algorithm::ga, instance, Objective::makespan).settings, 1)),
          generations_(defaults_of(Algorithm::ga, instance, Objective::makespan).generations.value_or(0)) {}

    std::int64_t advance() {
        if (island_.generation == generations_) {
            const int next = island_.index + 1;
            island_ = {};
            island_.index = next;
        }
        const std::int64_t before = island_.evaluations;
        Island* const island = &island_;
        search_->advance({&island, 1}, [] { return false; });
        return island_.evaluations - before;
    }

private:
    std::unique_ptr<Search> search_;
    std::int64_t generations_;
    Island island_;
};

/// The four contenders on one instance.
class Field {
public:
    static constexpr std::size_t size = 4;

    explicit Field(const Instance& instance)
        : tables_(instance), textbook_(instance), whole_(instance), individuals_(random_individuals(instance)) {
        decode_all(textbook_, individuals_);
        const std::vector<Individual> expected = individuals_;
        decode_all(path_, individuals_);
        if (individuals_ != expected) throw std::logic_error("the decoders disagree on " + instance.name);
    }

    void enter(std::vector<Contender>& contenders) {
        contenders.emplace_back([this] { return decode_all(textbook_, individuals_); });
        contenders.emplace_back([this] { return decode_all(rounds_, individuals_); });
        contenders.emplace_back([this] { return decode_all(path_, individuals_); });
        contenders.emplace_back([this] { return whole_.advance(); });
    }

private:
    ga::DecoderTables tables_;
    TextbookDecoder textbook_;
    ga::BatchDecoder rounds_{tables_, Decoder::rounds};
    ga::BatchDecoder path_{tables_, Decoder::path};
    EndlessGa whole_;
    std::vector<Individual> individuals_;
};

void print_row(int operations, std::span<const double> times) {
    fmt::print("| {:>10} | {:<7} | {:8.1f} |", operations, vector_target(), times[0] / operations);
    for (const double time : times.subspan(1)) {
        fmt::print(" {:6.1f} {:>8} |", time / operations, fmt::format("({:.1f}x)", times[0] / time));
    }
    fmt::print("\n");
}

/// All instances are in one race, so that rows compare as fairly as columns.
void measure(const std::vector<Instance>& instances) {
    std::deque<Field> fields;
    std::vector<Contender> contenders;
    for (const Instance& instance : instances) fields.emplace_back(instance).enter(contenders);
    const std::vector<double> times = race(contenders);
    for (std::size_t at = 0; at < instances.size(); ++at) {
        print_row(instances[at].operation_count(), std::span(times).subspan(at * Field::size, Field::size));
    }
}

std::vector<Instance> standard_instances() {
    std::vector<Instance> instances;
    for (const char* size : {"20x86", "50x215", "200x860"}) {
        instances.push_back(read_instance(fmt::format("{}/plants-{}.json", ISLEPLAN_INSTANCES, size)).instance);
    }
    instances.push_back(generate_instance({.parts = 2000}));
    return instances;
}

void run(std::span<char*> arguments) {
    std::vector<std::int64_t> targets = {hwy::SupportedAndGeneratedTargets().front()};
    std::vector<Instance> instances;
    for (const std::string argument : arguments) {
        if (argument == "--every-target") {
            targets = hwy::SupportedAndGeneratedTargets();
        } else {
            instances.push_back(read_instance(argument).instance);
        }
    }
    if (instances.empty()) instances = standard_instances();

    fmt::print("Nanoseconds of CPU time for each operation decoded, and the speed against the textbook decoder.\n\n");
    fmt::print("| operations | target  | textbook | {:>15} | {:>15} | {:>15} |\n", "rounds", "path", "whole GA");
    fmt::print("|{0:->12}|{0:->9}|{0:->10}|{0:->17}|{0:->17}|{0:->17}|\n", "");
    for (const std::int64_t target : targets) {
        hwy::SetSupportedTargetsForTest(target);
        measure(instances);
    }
}

}  // namespace
}  // namespace isleplan::test

int main(int count, char** arguments) try {
    isleplan::test::run(std::span(arguments, count).subspan(1));
    return EXIT_SUCCESS;
} catch (const std::exception& error) {
    fmt::print(stderr, "ga_benchmark: {}\n", error.what());
    return EXIT_FAILURE;
}
